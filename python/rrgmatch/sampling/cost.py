"""The sampler of the average optimal cost, and forecasts of its time and memory.

The forecasts were measured on a 2 GHz Xeon with AVX-512. They only size jobs and plans, so they may
be corrected at any time. How much work a run does is another matter, which `shares.py` fixes.
"""

from rrgmatch import _core
from rrgmatch.model.arguments import choice
from rrgmatch.model.observables import COST, Observable
from rrgmatch.model.point import Point
from rrgmatch.model.streams import Seed
from rrgmatch.model.tally import Tally
from rrgmatch.sampling.estimator import CostEstimator, DirectEstimator
from rrgmatch.sampling.multilevel import MultilevelEstimator
from rrgmatch.sampling.sampler import Forecast, Request, Sampler
from rrgmatch.sampling.shares import WorkShares, pilot_size
from rrgmatch.sampling.task import checked_point, require_even_size

METHODS = ("multilevel", "paper", "plain")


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
