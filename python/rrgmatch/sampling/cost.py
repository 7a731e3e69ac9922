"""The sampler of the average optimal cost, with forecasts of its time, memory and noise.

The times were measured on a 2 GHz Xeon with AVX-512. Forecasts only size jobs and plans, so they
may be corrected at any time. How much work a run does is another matter, which `shares.py` fixes.
"""

from functools import cache

import numpy as np

from rrgmatch import _core
from rrgmatch.model.arguments import choice
from rrgmatch.model.laws import LAWS, Law
from rrgmatch.model.observables import COST, Observable
from rrgmatch.model.point import Point
from rrgmatch.model.streams import Seed
from rrgmatch.model.tally import Tally
from rrgmatch.sampling.estimator import CostEstimator, DirectEstimator
from rrgmatch.sampling.multilevel import MultilevelEstimator
from rrgmatch.sampling.sampler import Forecast, Request, Sampler
from rrgmatch.sampling.shares import WorkShares, pilot_size
from rrgmatch.sampling.task import checked_point, has_diagram, require_even_size, resized

METHODS = ("multilevel", "paper", "plain")

_LINEAR_SHARE = {"multilevel": 0.0013, "paper": 0.28, "plain": 0.85}
"""N times the variance of a sample, where no odd cycle adds to it."""
_MEASURED_SIZES = (16, 96, 576)


def cost_estimator(
    point: Point, method: str, engine: str = "auto", threads: int = 1
) -> CostEstimator:
    """Return the estimator that `method` names, at a point from `checked_point`.

    Examples
    --------
    >>> estimator = cost_estimator(Point.of("gap", "exponential", 3, 32), "multilevel")
    >>> gap = estimator.sample(1000, seed=1).estimate("cost")
    >>> gap.value > 5 * gap.error
    True
    """
    method = choice("method", method, METHODS)
    kind = MultilevelEstimator if method == "multilevel" else DirectEstimator
    return kind(point, method, engine, threads)


class CostSampler(Sampler):
    """The average optimal cost E_z(N), or the gap between matching and its fractional form."""

    stream, estimator, takes_gap = "cost", METHODS[0], True
    measures: tuple[Observable, ...] = (COST,)

    def accept(self, point: Point) -> Point:
        return require_even_size(checked_point(point.problem, point.law, point.ensemble, point.n))

    def run(self, request: Request, seed: Seed, replica: int, threads: int = 1) -> Tally:
        point, samples = self.check(request)
        estimator = cost_estimator(point, request.estimator, threads=threads)
        return estimator.sample(samples, seed, replica)

    def forecast(self, request: Request, threads: int = 1) -> Forecast:
        """Count the graphs, sweeps and solves of a run, and add up their times."""
        shares, samples = WorkShares(request.point), request.effort
        graph = shares.graph() * (1.0 if shares.z <= 4 or shares.random_degrees else 1.7)
        all_edges = shares.z / 2 + shares.has_loops
        if request.estimator == "multilevel":
            draw = shares.lane(shares.depths, shares.odd_cycles)
            block, solves = graph + _core.LANES * draw, samples + pilot_size(samples)
            time = solves * _solve(shares, swept=True)
            time += max(solves / shares.solves_a_graph, shares.least_graphs) * block
            time += shares.pilot_graphs(pilot_size(samples)) * (graph + shares.pilot_draws * draw)
            least = max(len(shares.depths), 1) * shares.least_graphs * block
            time += max(samples * shares.exact_level() * shares.likely_shallow_share(), least)
            time *= 1.25 if shares.diagram and not shares.problem.difference else 1.0
        else:
            graph = shares.draw() + 90 * all_edges if shares.random_degrees else graph
            time = samples * (graph + 60 * all_edges + _solve(shares, swept=False))
        per_vertex = 700 + 400 * shares.edges + 60 * all_edges
        return Forecast(1e-9 * time * shares.n, threads * per_vertex * shares.n)


def _solve(shares: WorkShares, swept: bool) -> float:
    """Nanoseconds per vertex for one exact solve, with or without a start from the sweeps."""
    problem = shares.problem
    local = problem.loopy or shares.penalty <= 3  # a search soon ends at a self-loop
    growth = 1.0 if swept or local else (shares.n / 16) ** 0.2
    search = 3.6 if problem.difference else 2.6 if problem.frustrated else 1.2
    if local:
        search = min(search, 1.5)
    elif shares.random_degrees:  # many searches find no partner, and go far to learn that
        search = 3.6
    return (35 + 45 * shares.edges) * search * growth * shares.cache_misses() * (1 + 6 / shares.n)


def variance_of_sample(point: Point, estimator: str) -> float:
    """Return the variance of an estimate of the cost, times its number of samples.

    On regular graphs with no penalty this is a formula, fitted to runs at z = 3 to 10 under seven
    laws. Elsewhere it varies too much for one, and is measured in short runs with a fixed seed.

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
