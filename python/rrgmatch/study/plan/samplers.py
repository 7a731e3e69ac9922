"""How a task becomes a call to its sampler, or to that sampler's cost model."""

import functools
from collections.abc import Callable
from dataclasses import dataclass

from rrgmatch.model.tally import Tally
from rrgmatch.sampling import cost, cycles, dynamics, population, swaps
from rrgmatch.study.plan.tasks import PARTS, Shard, Task


@dataclass(frozen=True)
class Sampler:
    """A sampler as the workflow sees it."""

    sample: Callable[..., Tally]
    resources: Callable[..., tuple[float, float]]
    arguments: tuple[str, ...]
    """The fields of a Task that both functions take, in order."""
    least_effort: int


SAMPLERS = {
    "cost": Sampler(
        cost.sample_cost,
        cost.cost_resources,
        ("problem", "z", "n", "effort", "method"),
        cost.MIN_SAMPLES,
    ),
    "population": Sampler(
        population.sample_population,
        population.population_resources,
        ("problem", "z", "n", "effort"),
        dynamics.MIN_SWEEPS,
    ),
    "cycle": Sampler(
        cycles.sample_cycle,
        cycles.cycle_resources,
        ("problem", "z", "length", "n", "effort"),
        dynamics.MIN_SWEEPS,
    ),
    "swaps": Sampler(
        swaps.sample_swaps,
        swaps.swaps_resources,
        ("problem", "z", "n", "length", "effort"),
        swaps.MIN_SAMPLES,
    ),
}


def sampler_of(part: str) -> Sampler:
    """Return the sampler of one part of a study."""
    return SAMPLERS[PARTS[part]]


@functools.cache
def predict(task: Task) -> tuple[float, float]:
    """Return the CPU seconds and the peak bytes of one replica on one thread."""
    sampler = sampler_of(task.part)
    return sampler.resources(*(getattr(task, name) for name in sampler.arguments))


def draw(shard: Shard, threads: int) -> Tally:
    """Run the sampler of one shard."""
    task, sampler = shard.task, sampler_of(shard.task.part)
    arguments = (getattr(task, name) for name in sampler.arguments)
    return sampler.sample(
        *arguments, seed=shard.seed, replica=shard.stream, law=task.law, threads=threads
    )
