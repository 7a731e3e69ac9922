"""The time and memory of `sample_cost`, as measured on a 2 GHz Xeon with AVX-512.

These figures only size jobs and plans, so they may be corrected at any time. How much work a
run does is another matter, which `shares.py` fixes.
"""

import math

from rrgmatch import _core
from rrgmatch.model.problems import Problem
from rrgmatch.sampling import multilevel
from rrgmatch.sampling.sampler import Forecast
from rrgmatch.sampling.shares import WorkShares


def forecast_cost(shares: WorkShares, samples: int, estimator: str, threads: int) -> Forecast:
    """Count the graphs, sweeps and solves of a run, and add up their times."""
    problem, swept = shares.problem, estimator == "multilevel"
    graph = shares.graph() * (1.0 if shares.z <= 4 or shares.random_degrees else 1.7)
    all_edges = shares.z / 2 + shares.has_loops
    if swept:
        solve = _solve(shares, problem, swept)
        draw = shares.lane(shares.depths, shares.odd_cycles)
        block = graph + _core.LANES * draw
        solves = samples + multilevel.pilot_size(samples)
        time = solves * solve + max(solves / shares.solves_a_graph, shares.least_graphs) * block
        time += multilevel.pilot_graphs(shares, samples) * (graph + shares.pilot_draws * draw)
        least = max(len(shares.depths), 1) * shares.least_graphs * block
        time += max(samples * shares.exact_level() * multilevel.likely_shallow_share(shares), least)
        time *= 1.25 if shares.diagram and not problem.difference else 1.0
    else:
        graph = shares.draw() + 90 * all_edges if shares.random_degrees else graph
        time = samples * (graph + 60 * all_edges + _solve(shares, problem, swept))
    per_vertex = 700 + 400 * shares.edges + 60 * all_edges
    return Forecast(1e-9 * time * shares.n, threads * per_vertex * shares.n)


def _solve(shares: WorkShares, problem: Problem, swept: bool) -> float:
    """Nanoseconds per vertex for one exact solve, with or without a start from the sweeps."""
    local = problem.loopy or shares.penalty <= 3  # a search soon ends at a self-loop
    growth = 1.0 if swept or local else (shares.n / 16) ** 0.2
    cache_misses = 1 + 0.3 * math.log2(max(shares.edges * shares.n / 4000, 1))
    search = 3.6 if problem.difference else 2.6 if problem.frustrated else 1.2
    if local:
        search = min(search, 1.5)
    elif shares.random_degrees:  # many searches find no partner, and go far to learn that
        search = 3.6
    return (35 + 45 * shares.edges) * search * growth * cache_misses * (1 + 6 / shares.n)
