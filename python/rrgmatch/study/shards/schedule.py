"""What the Snakefile needs to know: the jobs, and which of them still have work to do.

Snakemake deletes the outputs of a job that fails or runs again, so shards are not outputs. A job's
output is an empty file, its receipt: .jobs/<part>/<job>.<round>. If a shard is deleted after its
job ran, the old receipt is still there, so we ask for a new one with the next round number.
"""

import json
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from rrgmatch.study.config.schema import ConfigError
from rrgmatch.study.plan.grid import plan_shards
from rrgmatch.study.plan.jobs import Job, pack_jobs
from rrgmatch.study.plan.tasks import PATH, Shard
from rrgmatch.study.shards import records
from rrgmatch.study.shards.files import Inventory


class Schedule:
    """A study's jobs, set against its output folder."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self.config = records.config_for_folder(settings)
        self.out = Path(self.config["out"]).expanduser()
        if {*"{}"} & {*(full := str(self.out.resolve()))}:
            raise ConfigError(f"out: Snakemake reads braces as wildcards; avoid them in {full}")
        self.shards = plan_shards(self.config, self.out)
        self.jobs = {job.name: job for job in pack_jobs(self.shards, **self.config["jobs"])}

    def job(self, wildcards: Mapping[str, str]) -> Job:
        """Return the job that a sampling rule's wildcards name: a planned one, or any one shard."""
        if "job" in wildcards:
            if wildcards["job"] not in self.jobs:
                raise ValueError(f"the job {wildcards['job']} is not in this config's plan")
            return self.jobs[wildcards["job"]]
        shard = Shard.from_path(PATH.format_map(wildcards))
        shard.task.part.sampler.check(shard.task)
        return pack_jobs([shard], **self.config["jobs"])[0]

    def receipt(self, part: str, job: str, round_number: int | str) -> Path:
        """Return the path of one receipt."""
        return self.out / ".jobs" / part / f"{job}.{round_number}"

    @cached_property
    def inventory(self) -> Inventory:
        """What the folder holds of the study. A bad shard is an error."""
        return Inventory(self.out, self.shards).sound()

    @cached_property
    def receipts(self) -> list[Path]:
        """The receipts that the merge waits for. Old ones stay listed, or it would run again."""
        missing, rounds = set(self.inventory.missing), Counter[str]()
        for path in (self.out / ".jobs").glob("*/*.[0-9]*"):
            rounds[path.stem] = max(rounds[path.stem], int(path.suffix[1:]))
        rounds.update(name for name, job in self.jobs.items() if missing.intersection(job.shards))
        wanted = ((job.part.name, name) for name, job in self.jobs.items() if rounds[name])
        return [self.receipt(part, name, rounds[name]) for part, name in wanted]

    @cached_property
    def record(self) -> Path:
        """The path at which this config is, or will be, recorded. A new one starts a new merge.

        So the same config gets one too, if shards have come or gone with no job to tell of it.
        """
        latest = records.record_path(self.out, serial := records.latest_serial(self.out))
        same = latest.is_file() and latest.read_bytes() == records.record_text(self.config).encode()
        if same and not self.inventory.missing:
            with suppress(*records.UNREADABLE):
                merged = json.loads((self.out / "study.json").read_bytes())["shards"]
                same = merged == self.inventory.digest
        return latest if same else records.record_path(self.out, serial + 1)
