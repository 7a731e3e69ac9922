"""Estimators of the average optimal cost, from so many exact solves or to a given error bar.

For an error bar, a short first run forecasts how many solves that takes. The estimator is laid out
for so many, and `rounds.py` corrects the amount as the data come in.
"""

import math
import numbers
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from rrgmatch import progress
from rrgmatch.instances.solve import ENGINES
from rrgmatch.model.arguments import choice, shortest, thread_count, whole_number
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.point import Point
from rrgmatch.model.streams import Seed, stream_key
from rrgmatch.model.tally import Tally
from rrgmatch.sampling.predictions import quadratic
from rrgmatch.sampling.rounds import Term, refuse_years, sample_in_rounds, trial_size
from rrgmatch.sampling.sampler import MAX_SAMPLES, Floats
from rrgmatch.sampling.shares import WorkShares, pilot_size
from rrgmatch.sampling.task import core_task, resized
from rrgmatch.sampling.weights import weights_at

Key = Callable[[str], int]
"""Gives the key of the random stream for each named part of a run."""

_LEAST_TO_FIT, _LEAST_SOLVES = 40, 64


class CostEstimator(ABC):
    """One method of estimating the cost at a checked point. Subclasses work in the core's units."""

    def __init__(self, point: Point, method: str, engine: str = "auto", threads: int = 1) -> None:
        self.point, self.method, self.threads = point, method, thread_count(threads)
        self.engine = choice("engine", engine, ENGINES)
        self.shares, self.weights = WorkShares(point), weights_at(point)
        self.task = core_task(point, self.engine)
        self.task.cheap_share = self.shares.cheap_share if method == "multilevel" else 1.0

    def sample(self, samples: int, seed: Seed, replica: int = 0) -> Tally:
        """Estimate the cost from so many exact solves."""
        samples = whole_number("samples", samples, 2, MAX_SAMPLES)
        key = partial(self.key, seed, replica, samples=samples)
        return self._tally(samples, *self._run(samples, key))

    def to_error(self, error: float, seed: Seed) -> Estimate:
        """Sample the cost until its standard error is about `error`."""
        is_number = isinstance(error, numbers.Real) and not isinstance(error, bool)
        if not (is_number and 0 < error < math.inf):
            raise ValueError(f"error must be a positive number, not {error!r}")
        error, floor = float(error), self._tally(0, 0.0, 0.0).estimate("cost").error
        if error <= floor:
            raise ValueError(
                f"error must be above {floor:.1e}, the accuracy to which the weights of this law "
                f"are drawn, not {error:g}"
            )
        in_core = min(error * math.sqrt(1 - (floor / error) ** 2) / self.weights.unit, 1e100)
        variance, key = max(in_core**2, 1e-200), partial(self.key, seed, 0, error=error.hex())
        with progress.step(0):
            self._try_a_small_graph(variance, key)
            per_sample, seconds = self._noise_and_time(key("forecast"))
        refuse_years(seconds * per_sample / variance)
        samples = max(math.ceil(per_sample / variance), 2)
        known, terms, pilot_share = self._terms(samples, key)
        with progress.step(1 - pilot_share):
            value, reached = sample_in_rounds(terms, variance)
        return self._tally(samples, known + value, reached).estimate("cost")

    def key(self, seed: Seed, replica: int, part: str, **amount: int | str) -> int:
        """Return the key of the random stream for one part of a run."""
        at = self.point
        task = f"{at.problem.name} {at.law.stream_name} {self.method} {part}"
        if at.problem.penalty is not None:
            amount["penalty"] = shortest(at.problem.penalty)
        z = at.ensemble.in_streams
        return stream_key("cost", seed, replica, task=task, z=z, n=at.n, **amount)

    def _tally(self, samples: int, value: float, variance: float) -> Tally:
        """Return a result of the core in the user's units."""
        in_core, is_gap = Tally.of(samples, cost=(value, variance)), self.point.problem.difference
        return self.weights.restore(in_core, "cost", shifted=not is_gap).at(self.point)

    def _try_a_small_graph(self, variance: float, key: Key) -> None:
        """Refuse a hopeless error at once, where even the first run would be slow.

        The time to reach an error depends little on N: the variance falls as 1/N, and a solve takes
        N. So a small graph stands in, with a margin of ten. The gap's variance falls as 1/N².
        """
        at, small = self.point, resized(self.point, 8 * max(int(self.point.z), 64))
        if at.n > 16 * small.n:
            margin = at.n / small.n if at.problem.difference else 10
            stand_in = type(self)(small, self.method, self.engine, self.threads)
            per_sample, seconds = stand_in._noise_and_time(key("small forecast"))
            refuse_years(seconds * per_sample / (variance * margin))

    @abstractmethod
    def _run(self, samples: int, key: Key) -> tuple[float, float]:
        """Return the estimate from so many exact solves, and its variance."""

    @abstractmethod
    def _noise_and_time(self, stream: int) -> tuple[float, float]:
        """Return the variance and the nominal seconds for each exact solve, from a short run."""

    @abstractmethod
    def _terms(self, samples: int, key: Key) -> tuple[float, list[Term], float]:
        """Return the known part of the mean, the terms to sample, and the share of time spent."""


class DirectEstimator(CostEstimator):
    """The two methods that solve every instance: "plain" averages the costs as they are.

    "paper" subtracts a multiple of Σ_v (cheapest weight at v), whose mean is known. The core
    returns the means and the scatter matrix of that sum and of the cost, in this order.
    """

    @cached_property
    def _known(self) -> float | None:
        """The exact mean of that sum over N/2, or None if the sum is not to be subtracted."""
        at = self.point
        if self.method != "paper" or at.problem.difference:
            return None
        if (census := at.ensemble.census(at.n, at.problem.bipartite)) is None:
            return None
        means = [self.weights.mean_cheapest(degree) for degree in census.degrees.tolist()]
        return round(2 * math.fsum(census.vertices / at.n * means), 13)

    def _run(self, samples: int, key: Key) -> tuple[float, float]:
        if self._known is None or samples < _LEAST_TO_FIT:
            runs = [self.task.plain(samples, key("all"), self.threads)]
            slopes = [float(self._known is not None)]
        else:
            runs = []
            for half, size in enumerate((samples // 2, samples - samples // 2)):
                with progress.step(0.5):
                    runs.append(self.task.plain(size, key(f"half {half}"), self.threads))
            # Each half takes the other's multiple. Its own would bias the mean by O(1/samples).
            slopes = [self._slope(scatter) for _, _, scatter in reversed(runs)]
        parts = []
        for (count, mean, scatter), slope in zip(runs, slopes, strict=True):
            residual = scatter[1, 1] - 2 * slope * scatter[0, 1] + slope * slope * scatter[0, 0]
            value = mean[1] - slope * (mean[0] - (self._known or 0.0))
            parts.append(Tally.of(count, cost=(value, max(residual, 0.0) / (count * (count - 1)))))
        both = sum(parts[1:], parts[0])
        return float(both.mean["cost"]), float(both.variance["cost"])

    def _noise_and_time(self, stream: int) -> tuple[float, float]:
        count, _, scatter = self.task.plain(_LEAST_SOLVES, stream, self.threads)
        coefficients = np.array([-self._slope(scatter), 1.0])
        return quadratic(scatter, coefficients) / count, self.shares.direct_seconds()

    def _terms(self, samples: int, key: Key) -> tuple[float, list[Term], float]:
        size = 0 if self._known is None else pilot_size(samples)
        with progress.step(pilot_share := size / (size + max(samples, _LEAST_SOLVES))):
            slope = self._slope(self.task.plain(size, key("pilot"), self.threads)[2])
        coefficients, seconds = np.array([-slope, 1.0]), self.shares.direct_seconds()

        def sample(count: int, part: str) -> tuple[float, float]:
            _, mean, scatter = self.task.plain(count, key(part), self.threads)
            return math.fsum(coefficients * mean), quadratic(scatter, coefficients)

        term = Term(sample, 1, seconds, _LEAST_SOLVES, trial_size(seconds, _LEAST_SOLVES))
        return slope * (self._known or 0.0), [term], pilot_share

    def _slope(self, scatter: Floats) -> float:
        """Return the multiple of the sum that removes the most noise from the cost."""
        return 0.0 if self._known is None else float(scatter[0, 1] / (scatter[0, 0] or 1.0))
