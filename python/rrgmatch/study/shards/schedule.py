"""What the Snakefile needs to know: the jobs, and which of them still have work to do.

Snakemake deletes the outputs of a job that fails or runs again, so shards are not outputs. A job's
output is an empty file, its receipt: .jobs/<part>/<job>.<round>. If a shard is deleted after its
job ran, the old receipt is still there, so we ask for a new one with the next round number.
"""

import json
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from rrgmatch.study.config.schema import ConfigError
from rrgmatch.study.plan.grid import keep_plan, plan_shards
from rrgmatch.study.plan.jobs import Job, pack_jobs
from rrgmatch.study.plan.tasks import PATH, Shard
from rrgmatch.study.shards.inventory import Inventory, take_inventory
from rrgmatch.study.shards.records import (
    config_for_folder,
    holds_config,
    latest_serial,
    record_path,
)


def check_folder(out: Path) -> None:
    """Refuse an output folder that Snakemake would take for a pattern."""
    if {*"{}"} & {*str(out.resolve())}:
        raise ConfigError(
            f"out: Snakemake reads braces as wildcards; avoid them in {out.resolve()}"
        )


class Schedule:
    """A study's jobs, set against its output folder."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self.config = config_for_folder(settings)
        self.out = Path(self.config["out"]).expanduser()
        check_folder(self.out)
        self.shards = plan_shards(self.config, self.out)
        self.jobs = {job.name: job for job in pack_jobs(self.shards, **self.config["jobs"])}

    def keep_plan(self) -> None:
        """Write the plan down, so that every later reading of the Snakefile finds the same jobs."""
        keep_plan(self.config, self.out, self.shards)

    def job(self, wildcards: Mapping[str, str]) -> Job:
        """Return the job that a sampling rule's wildcards name: a planned one, or any one shard."""
        if "job" in wildcards:
            if wildcards["job"] not in self.jobs:
                raise ValueError(f"the job {wildcards['job']} is not in this config's plan")
            return self.jobs[wildcards["job"]]
        shard = Shard.from_path(PATH.format_map(wildcards))
        shard.task.part.sampler.check(shard.task)
        [job] = pack_jobs([shard], **self.config["jobs"])
        return job

    def receipt(self, part: str, job: str, round_number: int | str) -> Path:
        """Return the path of one receipt."""
        return self.out / ".jobs" / part / f"{job}.{round_number}"

    @cached_property
    def inventory(self) -> Inventory:
        """What the folder holds of the study. A bad shard is an error."""
        inventory = take_inventory(self.out, self.shards)
        inventory.require_sound()
        return inventory

    @cached_property
    def receipts(self) -> list[Path]:
        """The receipts that the merge waits for. Old ones stay listed, or it would run again."""
        missing = set(self.inventory.missing)
        rounds: dict[str, int] = {}
        for path in (self.out / ".jobs").glob("*/*.[0-9]*"):
            rounds[path.stem] = max(rounds.get(path.stem, 0), int(path.suffix[1:]))
        wanted = []
        for name, job in self.jobs.items():
            lacking = not missing.isdisjoint(job.shards)
            if round_number := rounds.get(name, 0) + lacking:
                wanted.append(self.receipt(job.part.name, name, round_number))
        return wanted

    @cached_property
    def record(self) -> Path:
        """The path at which this config is, or will be, recorded. A new one starts a new merge."""
        serial = latest_serial(self.out)
        same = holds_config(record_path(self.out, serial), self.config)
        return record_path(self.out, serial if same and not self._unmerged() else serial + 1)

    def _unmerged(self) -> bool:
        """Return whether shards have come or gone since the merge, with no job to tell of it."""
        try:
            merged = json.loads((self.out / "study.json").read_bytes())["shards"]
        except (OSError, ValueError, LookupError, TypeError):
            return False
        return not self.inventory.missing and merged != self.inventory.digest
