"""How long a run has to go: the plan's times, scaled by the speed seen so far."""

import statistics
from collections import deque
from collections.abc import Callable, Collection, Iterable

from rrgmatch.study.plan.jobs import JOB_START_SECONDS, Job
from rrgmatch.study.plan.tasks import Shard

WINDOW_SECONDS = 600
"""The number of jobs that run at once is averaged over this long."""
PRIOR_SECONDS = 10
"""This much work counts as done at the planned speed, so that one short shard decides little."""
LOOKS_PER_SECOND = 10
"""We look for no more jobs' next shards than this in a second, to spare a cluster's file system."""


def step_seconds(rule: str, figures: int) -> float:
    """Return the planned time of a step that does not sample, in a study with this many figures."""
    return 0.5 + {"theory": 0.2, "figures": 0.25}.get(rule, 0.0) * figures


class TimeLeft:
    """Follows the running jobs shard by shard. A job computes its shards in order."""

    def __init__(self, jobs: Iterable[Job], is_stored: Callable[[Shard], bool]) -> None:
        self._is_stored = is_stored
        self._shards: dict[str, deque[tuple[Shard, float]]] = {}
        """Each unfinished job's missing shards, with their planned seconds of wall time."""
        for job in jobs:
            if missing := [shard for shard in job.shards if not is_stored(shard)]:
                seconds = [shard.task.cpu_seconds / job.threads for shard in missing]
                seconds[0] += JOB_START_SECONDS
                self._shards[job.name] = deque(zip(missing, seconds, strict=True))
        self._planned = {name: sum(s for _, s in left) for name, left in self._shards.items()}
        self._since: dict[str, float] = {}
        """When each running job began the shard that it is computing."""
        self._taken = self._expected = float(PRIOR_SECONDS)
        self._counts: deque[tuple[float, int]] = deque()
        """Recent moments, each with the number of jobs that were running."""
        self._next_look = 0.0

    def observe(self, running: Collection[str], now: float) -> None:
        """Take note of which jobs run, and of the shards that they stored since the last look."""
        if now >= self._next_look:
            self._next_look = now + len(self._since) / LOOKS_PER_SECOND
            for name in self._since:
                self._count_stored(name, now)
        active = (name for name in running if self._shards.get(name))
        self._since = {name: self._since.get(name, now) for name in active}
        if self._since or self._counts:
            self._counts.append((now, len(self._since)))
            while self._counts[0][0] < now - WINDOW_SECONDS:
                self._counts.popleft()

    def drop(self, name: str, now: float) -> None:
        """Take note that a job is done."""
        if name in self._since:
            self._count_stored(name, now)
        for table in (self._shards, self._planned, self._since):
            table.pop(name, None)

    def sampling_seconds(self, now: float) -> float | None:
        """Return the time until the last shard, or None if no job has run of late."""
        if not any(self._shards.values()):
            return 0.0
        if not (at_once := statistics.fmean([count for _, count in self._counts] or [0])):
            return None
        current = {name: (now - t, self._shards[name][0][1]) for name, t in self._since.items()}
        slowness = self._slowness(current.values())
        left = {name: slowness * seconds for name, seconds in self._planned.items()}
        for name, (spent, planned) in current.items():
            left[name] -= min(spent, slowness * planned)
        return max(sum(left.values()) / at_once, *left.values())

    def _slowness(self, current: Iterable[tuple[float, float]]) -> float:
        """Return time taken over time planned. A running shard counts too, once it is overdue."""
        taken, expected = self._taken, self._expected
        for spent, planned in current:
            if spent * self._expected > planned * self._taken:
                taken, expected = taken + spent, expected + planned
        return taken / expected

    def _count_stored(self, name: str, now: float) -> None:
        """Move a running job's newly stored shards from the work left to the work done."""
        left, stored = self._shards[name], 0.0
        while left and self._is_stored(left[0][0]):
            stored += left.popleft()[1]
        if stored:
            self._taken += now - self._since[name]
            self._expected += stored
            self._planned[name] -= stored
            self._since[name] = now
