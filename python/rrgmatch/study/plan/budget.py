"""What a study will cost, from the samplers' measured cost models."""

from collections.abc import Sequence
from dataclasses import dataclass

from tabulate import tabulate

from rrgmatch.study.parts import PARTS
from rrgmatch.study.plan.jobs import Job, describe_requests
from rrgmatch.study.plan.tasks import Shard

JOB_START_SECONDS = 0.3
BLOCK_BYTES = 4096


@dataclass(frozen=True)
class Budget:
    """The cost of some jobs. The memory is that of the largest."""

    points: int
    shards: int
    jobs: int
    cpu_seconds: float
    longest_seconds: float
    mem_mb: int
    disk_bytes: float

    @classmethod
    def of(cls, jobs: Sequence[Job]) -> "Budget":
        """Add up sampling jobs. Each point has a folder, each job a log, each shard a file."""
        shards = [shard for job in jobs for shard in job.shards]
        points = len({shard.task.point for shard in shards})
        return cls(
            points=points,
            shards=len(shards),
            jobs=len(jobs),
            cpu_seconds=sum(job.cpu_seconds + JOB_START_SECONDS for job in jobs),
            longest_seconds=max(job.cpu_seconds / job.threads for job in jobs),
            mem_mb=max(job.mem_mb() for job in jobs),
            disk_bytes=BLOCK_BYTES * (points + len(shards) + 3 * len(jobs)),
        )

    def __add__(self, other: "Budget") -> "Budget":
        return Budget(
            self.points + other.points,
            self.shards + other.shards,
            self.jobs + other.jobs,
            self.cpu_seconds + other.cpu_seconds,
            max(self.longest_seconds, other.longest_seconds),
            max(self.mem_mb, other.mem_mb),
            self.disk_bytes + other.disk_bytes,
        )

    def cells(self) -> list[str]:
        """Return its row of the table."""
        return [
            *(f"{count:,}" for count in (self.points, self.shards, self.jobs)),
            f"{self.cpu_seconds / 3600:,.3f}",
            duration(self.longest_seconds),
            f"{self.mem_mb:,} MB",
            f"{self.disk_bytes / 1e6:,.1f} MB",
        ]


OUTPUTS = Budget(0, 0, 7, cpu_seconds=60, longest_seconds=30, mem_mb=500, disk_bytes=9e6)
"""Merging, exact theory, fits, figures and report, measured on the quick preset."""


def duration(seconds: float) -> str:
    """Return a time in the unit that suits it.

    Examples
    --------
    >>> duration(42), duration(600), duration(1e6)
    ('42 s', '10 min', '277.8 h')
    """
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:,.1f} h"


def budget_table(jobs: Sequence[Job]) -> str:
    """Return a table with a row per part, and the wall time on two cores."""
    by_part = {part: [job for job in jobs if job.part.name == part] for part in PARTS}
    rows = {part: Budget.of(members) for part, members in by_part.items() if members}
    total = sum(rows.values(), OUTPUTS)
    rows |= {"outputs": OUTPUTS, "total": total}
    table = tabulate(
        [[name, *budget.cells()] for name, budget in rows.items()],
        ["part", "points", "shards", "jobs", "CPU hours", "longest job", "peak memory", "disk"],
        disable_numparse=True,
        colalign=["left"] + ["right"] * 7,
    )
    sampling = total.cpu_seconds - OUTPUTS.cpu_seconds
    wall = max(sampling / 2, total.longest_seconds) + OUTPUTS.cpu_seconds
    return f"{table}\n\nAbout {duration(wall)} on two cores.\n{describe_requests(jobs)}"


def describe_work(shards: Sequence[Shard], missing: Sequence[Shard]) -> str:
    """Return one line on what is left to compute."""
    if not missing:
        return f"all {len(shards):,} shards are there"
    seconds = sum(shard.task.cpu_seconds for shard in missing)
    return f"{len(missing):,} of {len(shards):,} shards to compute, {duration(seconds)} of CPU time"
