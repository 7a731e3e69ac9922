"""SLURM's commands, for the jobs of one output folder. They get no shell, and a minute at most."""

import hashlib
import os
import re
import subprocess
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from pwd import getpwuid
from typing import NamedTuple

from rrgmatch.cli.launch.slurm.reasons import ENDED
from rrgmatch.study.shards.atomic import write_atomically

SLURM_EXECUTORS = ("rrgmatch-slurm", "slurm")
"""Ours, and Snakemake's stock plugin."""
TIMEOUT_SECONDS = 60
_FILTERS = ("SQUEUE_", "SACCT_", "SCANCEL_", "SINFO_")
"""Environment variables with which a user may have told these commands to leave out jobs."""


class SlurmError(Exception):
    """A command failed. The message is SLURM's own."""


class SlurmJob(NamedTuple):
    """What SLURM says of one job. `comment` is our name for it, and `reason` is why it waits."""

    cluster: str
    id: str
    state: str
    partition: str = ""
    nodes: str = ""
    name: str = ""
    comment: str = ""
    reason: str = "None"

    @property
    def ended(self) -> bool:
        """Whether it will run no more. sacct adds words to a state, as in "CANCELLED by 1000"."""
        return self.state.partition(" ")[0] in ENDED


def check_slurm_folder(out: Path) -> None:
    """Refuse a folder in whose path sbatch would read a pattern such as %j, or an escape."""
    if not (path := str(out.resolve())).isprintable() or re.search(r"\\|%[\w%]", path):
        avoid = "Avoid \\, and a % before a letter, a digit or another %"
        raise ValueError(f"out: {path} cannot be passed to SLURM jobs. {avoid}")


class Slurm:
    """One folder's jobs. Their name ends in a hash of its path, by which later runs find them."""

    def __init__(self, out: Path, cluster: str = "", prefix: str = "") -> None:
        self._ending = f"rrgmatch-{hashlib.sha256(bytes(out.resolve())).hexdigest()[:10]}"
        self.name = f"{prefix}_{self._ending}" if prefix else self._ending
        self.user_has_jobs = False  # of this study or not, when squeue was last asked
        self._cluster, self._elsewhere = cluster, out / ".jobs" / "clusters"

    def submit(self, comment: str, options: list[str], script: str) -> str:
        """Queue a script, and return its id. If sbatch names a cluster, note that in a file."""
        ours = ("--parsable", f"--job-name={self.name}", f"--comment={comment}")
        output = _run("sbatch", self._cluster, *options, *ours, text=script)
        answer = r"(?:^|Submitted batch job )(\d+)(?:(?:;| on cluster )(\w[\w.-]*))?\s*$"
        found = re.findall(answer, output, re.M)
        # A cluster's own sbatch may answer in any words. Then the newest such job is the one.
        found = found or sorted((int(job.id), "") for job in self.queue() if job.comment == comment)
        if not found:
            raise SlurmError(f"sbatch gave no job id: {output.strip()}")
        job_id, cluster = map(str, found[-1])
        if cluster:
            write_atomically(self._elsewhere / cluster, job_id)
        return job_id

    def queue(self) -> list[SlurmJob]:
        """Return the folder's jobs, on every cluster that they went to, with those just ended."""
        jobs = self._queue(self._cluster)
        for note in self._elsewhere.glob("[!.]*"):
            asked_already = note.read_text() in {job.id for job in jobs}
            jobs += (there := [] if asked_already else self._queue(note.name))
            if not there:
                note.unlink()
        return jobs

    def history(self, ids: Iterable[str]) -> list[SlurmJob]:
        """Return what the accounting database knows of some jobs, if the cluster has one."""
        options = ("-X", "--parsable2", "--format=JobIdRaw,State", f"--jobs={','.join(ids)}")
        with suppress(SlurmError):
            output = _run("sacct", self._cluster, "--noheader", *options)
            return [SlurmJob("", *row) for row in re.findall(r"^(\d+)\|(.+)", output, re.M)]
        return []

    def time_limit(self, partitions: str, qos: str) -> int | None:
        """Return the most minutes that any of the partitions allows, or None for no limit."""
        with suppress(SlurmError):  # a cluster need not have accounting
            flags = qos and _run("sacctmgr", "", "-nP", "show", "qos", qos, "format=flags")
            if "PartitionTimeLimit" in flags:
                return None
        text = _run("sinfo", self._cluster, "--noheader", "--format=%l", "--partition", partitions)
        limits = re.findall(r"^(?:(\d+)-)?(?:(\d+):)?(\d+):\d+\s*$", text, re.M)
        minutes = (1440 * int(d or 0) + 60 * int(h or 0) + int(m) for d, h, m in limits)
        return None if "infinite" in text else max(minutes, default=None)

    def cancel(self, jobs: list[SlurmJob]) -> None:
        """Cancel some jobs."""
        for cluster in {job.cluster for job in jobs}:
            _run("scancel", cluster, *(job.id for job in jobs if job.cluster == cluster))

    def _queue(self, cluster: str) -> list[SlurmJob]:
        # Without --user, squeue fetches the whole cluster's jobs. A reason may hold any text.
        options = ("--all", "--states=all", "--format=%i|%T|%P|%N|%j|%k|%r")
        text = _run("squeue", cluster, "--noheader", "--user", getpwuid(os.getuid())[0], *options)
        rows = (line.strip().split("|", 6) for line in text.splitlines())
        jobs = [SlurmJob(cluster, *row) for row in rows if len(row) == 7]
        self.user_has_jobs = not all(job.ended for job in jobs)
        return [job for job in jobs if job.name.endswith(self._ending)]


def _run(program: str, cluster: str, *arguments: str, text: str = "") -> str:
    try:
        done = subprocess.run(
            [program, *[f"--clusters={cluster}"] * bool(cluster), *arguments],
            input=text,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=TIMEOUT_SECONDS,
            env={key: value for key, value in os.environ.items() if not key.startswith(_FILTERS)},
            start_new_session=True,  # Ctrl-C must not end sbatch before it tells the job's id
        )
    except subprocess.TimeoutExpired:
        raise SlurmError(f"{program} timed out after {TIMEOUT_SECONDS} s") from None
    except OSError as error:
        raise SlurmError(f"{program}: {error.strerror}") from None
    if done.returncode:
        raise SlurmError((done.stderr or done.stdout).strip() or f"status {done.returncode}")
    return done.stdout
