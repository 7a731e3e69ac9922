"""From shards to the rows of estimates.csv and fields.csv."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rrgmatch.sampling.population import FIELD_EDGES
from rrgmatch.study.plan.tasks import Shard, Task
from rrgmatch.study.shards.files import Result

ESTIMATE_COLUMNS = (
    *("part", "quantity", "problem", "law", "z", "n", "length", "method"),
    *("value", "error", "samples", "seeds", "planned_seeds", "cpu_seconds"),
)
FIELD_COLUMNS = ("problem", "law", "z", "low", "high", "density", "error")

Row = tuple[str | int | float | None, ...]


@dataclass(frozen=True)
class Merged:
    """All that is known of one task."""

    task: Task
    result: Result
    seeds: int
    planned_seeds: int

    def estimate_rows(self) -> Iterator[Row]:
        """Yield a row per scalar quantity. Only the first carries the CPU time."""
        task, tally = self.task, self.result.tally
        point = (task.problem, task.law, task.z, task.n, task.length or None, task.method)
        counts = (tally.samples, self.seeds, self.planned_seeds)
        scalars = sorted(name for name, mean in tally.mean.items() if mean.ndim == 0)
        for name in scalars:
            estimate = tally.estimate(name)
            seconds = self.result.cpu_seconds if name == scalars[0] else 0.0
            yield (task.part, name, *point, estimate.value, estimate.error, *counts, seconds)

    def field_rows(self) -> Iterator[Row]:
        """Yield a row per bin of the field distribution, if the task measured one."""
        task, tally = self.task, self.result.tally
        if "field_density" in tally.mean:
            edges = np.asarray(FIELD_EDGES)
            density, variance = tally.mean["field_density"], tally.variance["field_density"]
            for row in np.column_stack([edges[:-1], edges[1:], density, np.sqrt(variance)]):
                yield (task.problem, task.law, task.z, *row.tolist())


def merge_shards(planned: Sequence[Shard], results: Mapping[Shard, Result]) -> list[Merged]:
    """Add up each task's results in the plan's order, whichever order they were computed in."""
    if len(set(planned)) < len(planned):
        raise ValueError("a shard is planned twice, and its stream would count twice")
    found: dict[Task, list[Result]] = {}
    for shard in planned:
        if shard in results:
            found.setdefault(shard.task, []).append(results[shard])
    seeds = Counter(shard.task for shard in planned)
    return [
        Merged(task, sum(parts[1:], parts[0]), len(parts), seeds[task])
        for task, parts in found.items()
    ]
