"""Packing shards into jobs, and what a job asks of the scheduler."""

import hashlib
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from rrgmatch.study.plan.samplers import predict
from rrgmatch.study.plan.tasks import PARTS, Shard

MAX_SHARDS_PER_JOB = 500
"""Keeps the job's command line, which lists them, far below the system's limit."""
PROCESS_MB = 400
"""Two Snakemake processes and an interpreter with NumPy, as in a SLURM job."""
TIME_MARGIN = 3
MEMORY_MARGIN = 1.5
START_MINUTES = 3


@dataclass(frozen=True)
class Job:
    """Shards of one part that are computed one after the other, in one process."""

    shards: tuple[Shard, ...]
    threads: int

    @property
    def part(self) -> str:
        """The part of the study."""
        return self.shards[0].task.part

    @property
    def name(self) -> str:
        """A digest of its shards."""
        paths = "\n".join(shard.path for shard in self.shards)
        return hashlib.sha256(paths.encode()).hexdigest()[:12]

    @property
    def cpu_seconds(self) -> float:
        """The predicted CPU time."""
        return sum(predict(shard.task)[0] for shard in self.shards)

    @property
    def peak_bytes(self) -> float:
        """The predicted memory of the samplers. Threads share a population, but not a graph."""
        copies = 1 if self.shards[0].task.method == "population" else self.threads
        return copies * max(predict(shard.task)[1] for shard in self.shards)

    def runtime(self, attempt: int = 1) -> int:
        """Return the minutes to request, doubled on each retry."""
        minutes = START_MINUTES + TIME_MARGIN * self.cpu_seconds / self.threads / 60
        return math.ceil(minutes) << (attempt - 1)

    def mem_mb(self, attempt: int = 1) -> int:
        """Return the megabytes to request, doubled on each retry."""
        return math.ceil(PROCESS_MB + MEMORY_MARGIN * self.peak_bytes / 1e6) << (attempt - 1)


def pack_jobs(shards: Iterable[Shard], minutes: float, threads: int) -> list[Job]:
    """Fill jobs up to `minutes` of predicted run time. A longer shard is a job by itself.

    Shards go in order of replica, so that added seeds form new jobs of full length.
    """
    ordered = sorted(shards, key=lambda shard: shard.replica)
    return [
        Job(batch, threads)
        for part in PARTS
        for batch in _batches((s for s in ordered if s.task.part == part), 60 * minutes * threads)
    ]


def _batches(shards: Iterable[Shard], budget: float) -> Iterator[tuple[Shard, ...]]:
    batch: list[Shard] = []
    spent = 0.0
    for shard in shards:
        seconds = predict(shard.task)[0]
        if seconds >= budget:
            yield (shard,)
            continue
        if spent + seconds > budget or len(batch) == MAX_SHARDS_PER_JOB:
            yield tuple(batch)
            batch, spent = [], 0.0
        batch.append(shard)
        spent += seconds
    if batch:
        yield tuple(batch)
