"""How noisy one sample of the average cost is.

On regular graphs with no penalty it is a formula, fitted to runs at z = 3 to 10 under seven laws.
Elsewhere it varies too much for one, and is measured in a few short runs with a fixed seed.

These figures only share out a budget and forecast error bars, so they may be corrected at any time.
"""

from functools import cache

import numpy as np

from rrgmatch.model.laws import LAWS, Law
from rrgmatch.model.point import Point
from rrgmatch.sampling.cost import cost_estimator
from rrgmatch.sampling.task import has_diagram, resized

_LINEAR_SHARE = {"multilevel": 0.0013, "paper": 0.28, "plain": 0.85}
"""N times the variance of a sample, where no odd cycle adds to it."""
_MEASURED_SIZES = (16, 96, 576)


def variance_of_sample(point: Point, estimator: str) -> float:
    """Return the variance of an estimate of the cost, times its number of samples.

    Examples
    --------
    >>> point = Point.of("ap", "exponential", 3, 1000)
    >>> round(variance_of_sample(point, "plain") / variance_of_sample(point, "multilevel"))
    651
    """
    problem, z, n = point.problem, point.z, point.n
    if not point.classic:  # interpolate between the sizes, and beyond them follow the leading power
        complete, power = z == problem.complete_degree(n), 2 if problem.difference else 1
        points = [point] if complete else [resized(point, size) for size in _MEASURED_SIZES]
        scaled = [_measured_variance(at, estimator) * at.n**power for at in points]
        logs = np.interp(np.log(n), np.log([at.n for at in points]), np.log(scaled))
        return float(np.exp(logs) / n**power)
    multilevel = estimator == "multilevel"
    if multilevel and has_diagram(point):
        # The variance between graphs, plus that between the draws of weights on one graph. The
        # latter grows with N, since a larger diagram leaves time for fewer draws.
        graphs, scale = (0.033, 115) if z == 3 else (0.004, 90)
        draws = (n / scale) ** 3 * (0.4 if problem.difference else 1)
        return (graphs + draws) / n**2 * law_scale(point.law, z) ** 2
    linear = _LINEAR_SHARE[estimator] * (not problem.difference)
    if problem.loopy:
        linear *= min(z / 9, 1)
    if problem.frustrated:  # each odd cycle that is broken shifts the total by a random amount
        constant = 0.6 if z == 3 else n / (n + 25) / z**0.9
        constant *= (0.55 if problem.difference else 0.7) if multilevel else 1.9
    else:
        constant = 0.005 if problem.bipartite else 0.0025 * z if problem.loopy else 0.13 / z
    return (linear * n + constant) / n**2 * law_scale(point.law, z) ** 2


@cache
def _measured_variance(point: Point, estimator: str) -> float:
    samples = max(40_000 // point.n, 128) * (4 if point.problem.difference else 1)
    tally = cost_estimator(point, estimator).sample(samples, seed=0)
    return max(float(tally.variance["cost"]) * samples, 1e-30)  # a budget divides by it


@cache
def law_scale(law: Law, z: float) -> float:
    """Return how large the cost's noise and corrections are, with 1 for the exponential law.

    They go as the spread of the weights that an optimum uses. That is taken between two weights,
    below which a vertex has about half an edge and about five edges.
    """
    levels = [1 - (1 - 1 / max(z, 2)) ** edges for edges in (0.5, 5)]
    (low, high), (first, last) = (one.quantile(levels) for one in (law, LAWS["exponential"]))
    return float((high - low) / (last - first))
