"""Monte Carlo of the average optimal cost."""

import math
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

from rrgmatch import _core, progress
from rrgmatch.instances.solve import ENGINES
from rrgmatch.model.arguments import choice, shortest, thread_count, whole_number
from rrgmatch.model.laws import LawLike
from rrgmatch.model.observables import COST, Observable
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.streams import Seed, stream_key
from rrgmatch.model.tally import Tally
from rrgmatch.progress import shows_progress
from rrgmatch.sampling import multilevel
from rrgmatch.sampling.controls import control_means
from rrgmatch.sampling.cost_forecast import forecast_cost
from rrgmatch.sampling.sampler import Forecast, Request, Sampler, require_even_size
from rrgmatch.sampling.shares import WorkShares
from rrgmatch.sampling.task import checked_point, core_task, weights_at

METHODS = ("multilevel", "paper", "plain")
MIN_SAMPLES, MAX_SAMPLES = 2, 10**12

_LEAST_TO_FIT = 40


def _checked_samples(samples: object) -> int:
    return whole_number("samples", samples, MIN_SAMPLES, MAX_SAMPLES)


class CostEstimator:
    """One method of estimating the cost at a checked point."""

    def __init__(self, point: Point, method: str, engine: str = "auto", threads: int = 1) -> None:
        self.point, self.threads = point, thread_count(threads)
        self.method = choice("method", method, METHODS)
        self.engine = choice("engine", engine, ENGINES)
        self.shares, self.weights = WorkShares(point), weights_at(point)
        self.task = core_task(point, self.engine)
        if self.method == "multilevel":
            self.task.cheap_share = self.shares.cheap_share

    @cached_property
    def mean_cheapest(self) -> float | None:
        """The exact mean of Σ_v (cheapest weight at v) over N/2, if "paper" is to subtract it."""
        at = self.point
        if self.method != "paper" or at.problem.difference:
            return None
        if (census := at.ensemble.census(at.n, at.problem.bipartite)) is None:
            return None
        means = [self.weights.mean_cheapest(degree) for degree in census.degrees.tolist()]
        return round(2 * math.fsum(census.vertices / at.n * means), 13)

    @property
    def control_means(self) -> tuple[float, ...]:
        """The exact means of the multilevel estimator's controls."""
        return control_means(self.shares, self.shares.cheap_share)

    def key(self, seed: Seed, replica: int, part: str, **amount: int | str) -> int:
        """Return the key of the random stream for one part of a run."""
        at = self.point
        task = f"{at.problem.name} {at.law.stream_name} {self.method} {part}"
        if at.problem.penalty is not None:
            amount["penalty"] = shortest(at.problem.penalty)
        z = at.ensemble.in_streams
        return stream_key("cost", seed, replica, task=task, z=z, n=at.n, **amount)

    def sample(self, samples: int, seed: Seed, replica: int = 0) -> Tally:
        """Estimate the cost from so many exact solves."""
        samples, task, threads = _checked_samples(samples), self.task, self.threads
        key = partial(self.key, seed, replica, samples=samples)
        if self.method == "multilevel":
            means = self.control_means
            cost = multilevel.multilevel_cost(task, self.shares, means, samples, key, threads)
        elif self.mean_cheapest is not None:
            cost = _with_cheapest_edge(task, self.mean_cheapest, samples, key, threads)
        else:
            _, mean, scatter = task.plain(samples, key("all"), threads)
            cost = mean[1], scatter[1, 1] / (samples * (samples - 1))
        return self.tally(samples, *cost)

    def tally(self, samples: int, value: float, variance: float) -> Tally:
        """Return a result of the core in the user's units."""
        is_cost = not self.point.problem.difference
        if self.method == "multilevel":  # the core has left out the negative part of each weight
            edge, loop = self.weights.below_zero
            value += (self.weights.z * edge + 2 * loop) * is_cost
        in_core = Tally.of(samples, cost=(value, variance))
        return self.weights.restore(in_core, "cost", shifted=is_cost).at(self.point)


@shows_progress
def sample_cost(
    observable: str | Problem,
    z: Any,
    n: int | None,
    samples: int,
    method: str = "multilevel",
    engine: str = "auto",
    *,
    seed: Seed = 1,
    replica: int = 0,
    law: LawLike = "exponential",
    penalty: float | None = None,
    threads: int = 1,
) -> Tally:
    """Sample the average optimal cost E_z(N).

    Parameters
    ----------
    observable : {"mp", "ap", "fmp", "lmp", "gap"}
        A problem, or "gap" for the matching less the fractional cost of one instance.
    z, n, samples, method, engine, seed, law, penalty, threads
        As in `rrgmatch.average_cost`. With a graph of your own in place of `z`, `n` is None.
    replica : int
        Numbers the independent repeats of one call, whose tallies may be added.

    Returns
    -------
    Tally
        With the one quantity "cost".

    Examples
    --------
    >>> gap = sample_cost("gap", 3, 32, 1000).estimate("cost")
    >>> gap.value > 5 * gap.error
    True
    """
    point = checked_point(get_problem(observable, or_gap=True, penalty=penalty), law, z, n)
    return CostEstimator(point, method, engine, threads).sample(samples, seed, replica)


def _with_cheapest_edge(
    task: _core.CostTask, known: float, samples: int, key: Callable[[str], int], threads: int
) -> tuple[float, float]:
    """Average the cost less a multiple of Σ_v (cheapest weight at v), whose mean is `known`.

    Each half of the samples takes the multiple from the other half, since one fitted to the same
    samples would bias the mean by O(1/samples).
    """
    if samples < _LEAST_TO_FIT:
        runs, slopes = [task.plain(samples, key("all"), threads)], [1.0]
    else:
        runs = []
        for half, size in enumerate((samples // 2, samples - samples // 2)):
            with progress.step(0.5):
                runs.append(task.plain(size, key(f"half {half}"), threads))
        slopes = [scatter[0, 1] / (scatter[0, 0] or 1.0) for _, _, scatter in reversed(runs)]
    parts = []
    for (count, mean, scatter), slope in zip(runs, slopes, strict=True):
        residual = scatter[1, 1] - 2 * slope * scatter[0, 1] + slope * slope * scatter[0, 0]
        value = mean[1] - slope * (mean[0] - known)
        parts.append(Tally.of(count, cost=(value, max(residual, 0.0) / (count * (count - 1)))))
    both = sum(parts[1:], parts[0])
    return float(both.mean["cost"]), float(both.variance["cost"])


class CostSampler(Sampler):
    """`sample_cost`, for a study."""

    stream, estimator, takes_gap = "cost", METHODS[0], True

    def observables(self, problem: Problem) -> tuple[Observable, ...]:
        return (COST,)

    def check(self, request: Request) -> None:
        point = request.point
        checked_point(point.problem, point.law, point.ensemble, point.n)
        _checked_samples(request.effort)
        if point.ensemble.regular:
            require_even_size(point.problem, point.n)

    def forecast(self, request: Request, threads: int = 1) -> Forecast:
        return forecast_cost(WorkShares(request.point), request.effort, request.estimator, threads)

    def run(self, request: Request, seed: int, replica: int, threads: int = 1) -> Tally:
        point = request.point
        task = (point.problem, point.ensemble, point.n, request.effort, request.estimator)
        return sample_cost(*task, seed=seed, replica=replica, law=point.law, threads=threads)
