"""Turning `cpu_hours` or `target_error` into shards.

The shards of a point follow a fixed list of growing sample counts, and a budget only says how far
down each list to go. So a larger budget, or a changed list of sizes, reuses the shards it has.
"""

import heapq
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace

import numpy as np

from rrgmatch.fitting.design import ErrorForecast, best_shares, forecast_errors
from rrgmatch.model.point import Point
from rrgmatch.sampling.cost import law_scale, variance_of_sample
from rrgmatch.study.plan.tasks import MAX_SHARDS, Shard, Task

Series = Sequence[Shard]
"""One problem, law, ensemble and penalty at all its sizes: the first shard of each, by rising N."""

_FIRST_VERTICES, _LEAST_SAMPLES = 50_000, 64
_MOST_EDGE_ENDS = 2 * 10**9
"""The most that samples × N × z may be in one shard, which then takes about ten minutes."""


def by_series(shards: Iterable[Shard]) -> dict[Point, list[Shard]]:
    """Group the shards of `finite_size` by their limit N → ∞, each group by rising size."""
    groups: dict[Point, list[Shard]] = {}
    for shard in shards:
        if shard.task.part.name == "finite_size":
            groups.setdefault(shard.task.limit, []).append(shard)
    return {limit: sorted(own, key=lambda one: one.task.point.n) for limit, own in groups.items()}


def shards_of(task: Task, seed: int) -> Iterator[Shard]:
    """Yield a point's shards under a budget, without end. Stored studies rely on this very list.

    They double at first, since each starts with a trial run that tunes the estimator. Later each
    adds a seventh to a quarter of what came before, so that a budget can be met closely.

    Examples
    --------
    >>> from itertools import islice
    >>> task = Shard.from_path("finite_size/mp-uniform-z3-n500-plain2/v1-seed1-0.json").task
    >>> [one.task.effort for one in islice(shards_of(task, seed=1), 13)]
    [100, 100, 200, 400, 800, 800, 800, 800, 800, 800, 800, 1600, 1600]
    """
    point = task.point
    task = replace(task, effort=max(_FIRST_VERTICES // point.n, _LEAST_SAMPLES))
    first, done, replica = task.effort, 0, 0
    while True:
        grown = task.effort * 2
        wanted = done >= (grown if grown <= 8 * first else 4 * grown)
        if wanted and grown * point.n * point.z <= _MOST_EDGE_ENDS:
            task, replica = replace(task, effort=grown), 0
        yield task.shard(seed, replica)
        done, replica = done + task.effort, replica + 1


def cpu_hours(shards: Iterable[Shard]) -> float:
    """Return the forecast time of some shards."""
    return math.fsum(shard.task.cpu_seconds for shard in shards) / 3600


def within_hours(
    sharing: Sequence[Series], hours: float, held: Set[Shard] = frozenset()
) -> set[Shard]:
    """Return the `held` shards and others that fill the hours, with equal time for each series.

    Every size gets its first shard, however few the hours.
    """
    chosen = set[Shard]().union(*sharing) - held
    left = 3600 * (hours - cpu_hours(chosen))
    for shard in _further_shards(sharing, held):
        if (left := left - shard.task.cpu_seconds) < 0:
            break
        chosen.add(shard)
    return chosen.union(held)


def reaching_error(
    series: Series, error: float, fit: Mapping[str, int], held: Set[Shard] = frozenset()
) -> set[Shard]:
    """Return the `held` shards and the fewest others that bring the forecast error to `error`."""
    chosen = {*series, *held}
    further, spent = _further_shards([series], held), 3600 * cpu_hours(chosen)
    while (excess := expected_errors(chosen, fit).total / error) > 1:
        goal = spent * min(excess, 2)  # too little on purpose: it takes excess² times the time
        while spent < goal:
            chosen.add(shard := next(further))
            spent += shard.task.cpu_seconds
    return chosen


def expected_errors(shards: Iterable[Shard], fit: Mapping[str, int]) -> ErrorForecast:
    """Forecast the errors of the 1/N coefficient, from the shards of one series."""
    samples: Counter[Task] = Counter()
    for task, count in Counter(shard.task for shard in shards).items():
        if task.point.n >= fit["min_size"]:
            samples[task.pooled] += task.effort * count
    tasks = sorted(samples, key=lambda task: task.point.n)
    sizes = np.array([task.point.n for task in tasks], dtype=float)
    variances = np.array([variance_of_sample(t.point, t.estimator) / samples[t] for t in tasks])
    point = tasks[0].point
    scale = law_scale(point.law, point.z)
    return forecast_errors(point.problem, sizes, variances, fit["order"], scale)


def _further_shards(sharing: Sequence[Series], held: Set[Shard]) -> Iterator[Shard]:
    """Yield the later shards not yet held, in the order that keeps each point nearest its share."""

    def turns(first: Shard, share: float) -> Iterator[tuple[float, Shard]]:
        shards = shards_of(first.task, first.seed)
        spent = next(shards).task.cpu_seconds
        for shard in shards:
            # Rounded, so that the last bits of a machine's arithmetic do not break a tie.
            yield float(f"{(spent + shard.task.cpu_seconds / 2) / share:.6g}"), shard
            spent += shard.task.cpu_seconds

    queues = [queue for series in sharing for queue in map(turns, series, _shares(series))]
    for count, (_, shard) in enumerate(heapq.merge(*queues, key=lambda turn: turn[0])):
        if count == MAX_SHARDS:
            raise ValueError(f"this needs more than the {MAX_SHARDS:,} shards that a study holds")
        if not (held and shard in held):  # hashing a shard is slow
            yield shard


def _shares(series: Series) -> list[float]:
    """Return each size's share of the time. It ignores `fit`, so changing that computes nothing."""
    long = [replace(first.task, effort=10**6) for first in series]
    noise = np.array([variance_of_sample(t.point, t.estimator) * t.cpu_seconds for t in long])
    sizes = np.array([task.point.n for task in long], dtype=float)
    return [float(f"{share:.3g}") for share in best_shares(long[0].point.problem, sizes, noise)]
