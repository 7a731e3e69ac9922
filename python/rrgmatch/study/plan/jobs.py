"""Packing shards into jobs, and what a job asks of the scheduler."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from rrgmatch.study.digests import digest
from rrgmatch.study.parts import PARTS, Part
from rrgmatch.study.plan.tasks import Shard

MAX_SHARDS_PER_JOB = 500  # its command line lists them, and stays far below the system's limit
TIME_MARGIN, MEMORY_MARGIN = 3, 1.5
PROCESS_MB = 400  # for Python and its libraries
JOB_START_SECONDS = 0.3
START_MINUTES = 3  # room for starting Python from a slow network file system
RETRIES = 2  # as in workflow/profiles/slurm


@dataclass(frozen=True)
class Job:
    """Shards of one part that are computed one after the other, in one process."""

    shards: tuple[Shard, ...]
    threads: int
    max_minutes: int | None = None
    """No attempt asks for more time than this."""

    @property
    def part(self) -> Part:
        """The part of the study."""
        return self.shards[0].task.part

    @property
    def name(self) -> str:
        """Its first point, the number of further shards, and a hash of all their paths.

        It holds no brackets, commas or equals signs, which Snakemake's own executors would misread.
        """
        point, more = self.shards[0].task.point, len(self.shards) - 1
        paths = digest("\n".join(shard.path for shard in self.shards).encode())
        first = re.sub(r"[^\w.-]+", "_", point.name.replace(f"-{point.law.name}", "", 1))
        return f"{first}{f'-and-{more}-more' * bool(more)}-{paths[:12]}"

    @property
    def cpu_seconds(self) -> float:
        """The predicted CPU time."""
        return sum(shard.task.cpu_seconds for shard in self.shards)

    @property
    def peak_bytes(self) -> float:
        """The predicted memory of the samplers."""
        tasks = {shard.task for shard in self.shards}
        return max(self.part.sampler.forecast(task, self.threads).peak_bytes for task in tasks)

    def runtime(self, attempt: int = 1) -> int:
        """Return the minutes to request, doubled on each retry up to `max_minutes`."""
        minutes = START_MINUTES + TIME_MARGIN * self.cpu_seconds / self.threads / 60
        wanted = math.ceil(minutes) << (attempt - 1)
        return min(wanted, self.max_minutes or wanted)

    def mem_mb(self, attempt: int = 1) -> int:
        """Return the megabytes to request, doubled on each retry."""
        return math.ceil(PROCESS_MB + MEMORY_MARGIN * self.peak_bytes / 1e6) << (attempt - 1)


def describe_shards(shards: Iterable[Shard]) -> str:
    """Return the points and seeds of some shards, with those that differ only in N on one line.

    Examples
    --------
    >>> path = "swaps/mp-uniform-z3-n{}-length5-swaps200/v2-seed1-0.json"
    >>> describe_shards(Shard.from_path(path.format(n)) for n in (20, 40))
    'problem=mp law=uniform z=3 length=5 N=20,40 seed=1 replica=0'
    """
    replicas, sizes = defaultdict(list), defaultdict(list)
    for shard in shards:
        point = shard.task.point
        length = f" length={point.length}" * bool(point.length)
        penalty = "" if point.problem.penalty is None else f" penalty={point.problem.penalty:g}"
        model = f"problem={point.problem.name}{penalty} law={point.law.name}"
        series = f"{model} z={point.ensemble.label}{length}"
        replicas[series, point.n, shard.seed].append(str(shard.replica))
    for (series, n, seed), numbers in replicas.items():
        sizes[series, f"seed={seed} replica={','.join(numbers)}"].append(str(n))
    return "\n".join(f"{series} N={','.join(n)} {seeds}" for (series, seeds), n in sizes.items())


def pack_jobs(
    shards: Iterable[Shard], minutes: float, threads: int, max_minutes: int | None = None
) -> list[Job]:
    """Fill jobs up to `minutes` of predicted run time. A longer shard is a job by itself.

    Jobs are made shorter if their request, margins included, would exceed `max_minutes`.
    Shards go in order of replica, so that added seeds form new jobs of full length.
    """
    if max_minutes:
        minutes = min(minutes, max(max_minutes - START_MINUTES, max_minutes / 2) / TIME_MARGIN)
    ordered = sorted(shards, key=lambda shard: shard.replica)
    return [
        Job(batch, threads, max_minutes)
        for part in PARTS.values()
        for batch in _batches((s for s in ordered if s.task.part == part), 60 * minutes * threads)
    ]


def check_time_limit(shards: Iterable[Shard], threads: int, minutes: int, source: str) -> str:
    """Raise a ValueError if a shard is predicted to outlast a time limit, which `source` sets.

    Return a warning if one needs over half of it, since a shard can take twice its predicted time.
    """
    longest = max(shards, key=lambda shard: shard.task.cpu_seconds, default=None)
    if longest is None or (needed := longest.task.cpu_seconds / threads / 60) <= minutes / 2:
        return ""
    facts = (
        f"a shard of {longest.task.part.name} ({describe_shards([longest])}) needs about "
        f"{needed:.1f} min, and {source} allows {minutes} min. A shard cannot be split: allow more "
        "time, raise jobs.threads, or lower that part's samples or sweeps and raise its seeds."
    )
    if needed > minutes:
        raise ValueError(f"A job cannot finish in time: {facts}")
    return f"A job may run out of time: {facts}"


def _batches(shards: Iterable[Shard], room: float) -> Iterator[tuple[Shard, ...]]:
    """Cut the shards into runs of at most `room` CPU seconds."""
    batch: list[Shard] = []
    spent = 0.0
    for shard in shards:
        seconds = shard.task.cpu_seconds
        if seconds >= room:
            yield (shard,)
            continue
        if spent + seconds > room or len(batch) == MAX_SHARDS_PER_JOB:
            yield tuple(batch)
            batch, spent = [], 0.0
        batch.append(shard)
        spent += seconds
    if batch:
        yield tuple(batch)
