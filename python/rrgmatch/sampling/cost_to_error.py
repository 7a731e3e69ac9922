"""The average cost to a given error bar.

A short pilot forecasts how many exact solves that takes. The estimator is then laid out as for so
many `samples`, and `rounds.py` corrects the amount as the data come in.
"""

import math
import numbers
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from rrgmatch import progress
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.streams import Seed
from rrgmatch.sampling import multilevel
from rrgmatch.sampling.cost import CostEstimator
from rrgmatch.sampling.predictions import Predictions, Vector, quadratic
from rrgmatch.sampling.rounds import HopelessError, Term, refuse_years, sample_in_rounds
from rrgmatch.sampling.task import resized

Key = Callable[[str], int]

_LEAST_SOLVES = 64
_AMPLE_SWEPT, _AMPLE_SOLVED = 64, 4096
"""The graphs that are enough to measure a variance: for min-sum predictions, and for exact costs.

The latter have rare large values on small graphs, with a kurtosis of up to 200.
"""
_LONG_RUN = 10**8
"""So many samples that no level is held at its least number of graphs."""


def cost_to_error(estimator: CostEstimator, error: float, seed: Seed) -> Estimate:
    """Sample the average cost until its standard error is about `error`."""
    if isinstance(error, bool) or not isinstance(error, numbers.Real) or not 0 < error < math.inf:
        raise ValueError(f"error must be a positive number, not {error!r}")
    error, floor = float(error), estimator.tally(0, 0.0, 0.0).estimate("cost").error
    if error <= floor:
        raise ValueError(
            f"error must be above {floor:.1e}, the accuracy to which the weights of this law are "
            f"drawn, not {error:g}"
        )
    in_core = min(error * math.sqrt(1 - (floor / error) ** 2) / estimator.weights.unit, 1e100)
    variance, key = max(in_core**2, 1e-200), partial(estimator.key, seed, 0, error=error.hex())
    try:
        with progress.step(0):
            _try_a_small_graph(estimator, variance, key)
            samples = _forecast(estimator, variance, key)
        lay_out = _levels if estimator.method == "multilevel" else _solves
        known, terms, pilot_share = lay_out(estimator, samples, key)
        with progress.step(1 - pilot_share):
            value, reached = sample_in_rounds(terms, variance)
    except HopelessError as hopeless:
        raise ValueError(
            f"error={error:g} is out of reach: it would take {hopeless.args[0]:.3g} years of CPU "
            "time or more, and the limit is one. Ten times the error takes a hundredth of the time"
        ) from None
    return estimator.tally(samples, known + value, reached).estimate("cost")


def _try_a_small_graph(estimator: CostEstimator, variance: float, key: Key) -> None:
    """Refuse a hopeless error at once, where even the pilot would be slow.

    The time to reach a given error depends little on N: the variance falls as 1/N, and a solve
    takes N. So a small graph stands in, with a margin of ten. The gap's variance falls as 1/N².
    """
    at = estimator.point
    small = resized(at, 8 * max(int(at.z), 64))
    if at.n > 16 * small.n:
        margin = at.n / small.n if at.problem.difference else 10
        stand_in = CostEstimator(small, estimator.method, estimator.engine, estimator.threads)
        _forecast(stand_in, variance * margin, lambda part: key(f"small {part}"))


def _forecast(estimator: CostEstimator, variance: float, key: Key) -> int:
    """Return roughly the `samples` that would give that variance, unless they take years."""
    shares, stream = estimator.shares, key("forecast")
    if estimator.method == "multilevel":
        pilot = multilevel.run_pilot(estimator.task, shares, 0, stream, estimator.threads)
        predictions = Predictions.fit(shares, *pilot, estimator.control_means, _LONG_RUN)
        levels = multilevel.design(shares, predictions, _LONG_RUN, shares.least_graphs)
        per_sample = _LONG_RUN * math.fsum(
            quadratic(predictions.covariance, level.coefficients) / (level.graphs * level.draws)
            for level in levels
        )
        seconds = sum(level.graphs * level.seconds(shares) for level in levels) / _LONG_RUN
    else:
        count, _, scatter = estimator.task.plain(_LEAST_SOLVES, stream, estimator.threads)
        per_sample = quadratic(scatter, _coefficients(estimator, scatter)) / count
        seconds = _seconds_a_solve(estimator)
    refuse_years(seconds * per_sample / variance)
    return max(math.ceil(per_sample / variance), 2)


def _levels(estimator: CostEstimator, samples: int, key: Key) -> tuple[float, list[Term], float]:
    """Return the known part of the mean, the terms to sample, and the pilot's share of the time."""
    task, shares, threads = estimator.task, estimator.shares, estimator.threads
    pilot_share = multilevel.pilot_share(shares, samples)
    with progress.step(pilot_share):
        pilot = multilevel.run_pilot(task, shares, samples, key("pilot"), threads)
    predictions = Predictions.fit(shares, *pilot, estimator.control_means, samples)

    def term(index: int, level: multilevel.Level) -> Term:
        def sample(graphs: int, part: str) -> tuple[float, float]:
            return level.sample(task, graphs, key(f"level {index} {part}"), threads)

        seconds, least = level.seconds(shares), shares.least_graphs
        # A true optimum, solved or read from a diagram, is large on rare graphs with a bridge.
        has_outliers = level.exact or shares.diagram
        trial = _affordable(seconds, least, _AMPLE_SOLVED if has_outliers else _AMPLE_SWEPT)
        return Term(sample, level.graphs, seconds, least, trial)

    *swept, exact = multilevel.design(shares, predictions, samples, _AMPLE_SWEPT)
    graphs = _affordable(replace(exact, draws=1).seconds(shares), _AMPLE_SWEPT, _AMPLE_SOLVED)
    solves = min(max(samples // graphs, 1), exact.draws)
    exact = replace(exact, graphs=max(math.ceil(samples / solves), _AMPLE_SWEPT), draws=solves)
    terms = [term(index, level) for index, level in enumerate([*swept, exact])]
    return predictions.known_mean, terms, pilot_share


def _solves(estimator: CostEstimator, samples: int, key: Key) -> tuple[float, list[Term], float]:
    """The same as `_levels`, for the two methods that solve every instance."""
    task, threads = estimator.task, estimator.threads
    size = multilevel.pilot_size(samples) * (estimator.mean_cheapest is not None)
    pilot_share = size / (size + max(samples, _LEAST_SOLVES))
    with progress.step(pilot_share):
        coefficients = _coefficients(estimator, task.plain(size, key("pilot"), threads)[2])

    def sample(count: int, part: str) -> tuple[float, float]:
        _, mean, scatter = task.plain(count, key(part), threads)
        return math.fsum(coefficients * mean), quadratic(scatter, coefficients)

    seconds = _seconds_a_solve(estimator)
    term = Term(
        sample, 1, seconds, _LEAST_SOLVES, _affordable(seconds, _LEAST_SOLVES, _AMPLE_SOLVED)
    )
    return -coefficients[0] * (estimator.mean_cheapest or 0.0), [term], pilot_share


def _coefficients(estimator: CostEstimator, scatter: Vector) -> Vector:
    """Return the multiples of the cheapest weights' sum and of the cost that are averaged."""
    slope = scatter[0, 1] / (scatter[0, 0] or 1.0)
    return np.array([-slope * (estimator.mean_cheapest is not None), 1.0])


def _affordable(seconds_each: float, least: int, most: int) -> int:
    """Return the graphs that take next to no time, within the bounds."""
    return max(min(round(0.05 / seconds_each), most), least)


def _seconds_a_solve(estimator: CostEstimator) -> float:
    shares = estimator.shares
    return 1e-9 * shares.n * (shares.graph() + shares.solve() + 60 * shares.z)
