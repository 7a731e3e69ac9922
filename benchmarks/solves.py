"""Exact solves in batches, sweeps included: µs per instance, and speed-up over cold LEMON."""

from functools import partial

import numpy as np
import rrgmatch as rm
from clock import Row, timed
from numpy.typing import NDArray
from rrgmatch.model.problems import PROBLEMS

# z, N, graphs, draws on each graph, how many of these LEMON solves too
POINTS = (
    (3, 64, 20, 128, 128),
    (3, 1024, 10, 32, 32),
    (3, 10_000, 2, 32, 32),
    (3, 100_000, 1, 32, 6),
    (8, 1024, 5, 32, 32),
)


def graph_for(problem: str, z: int, n: int, seed: int) -> NDArray[np.int64]:
    """Return the edges of a random graph that suits the problem, self-loops included."""
    edges = rm.random_regular_graph(z, n, seed, PROBLEMS[problem].bipartite)
    loops = np.arange(n if PROBLEMS[problem].loopy else 0)
    return np.vstack([edges, np.c_[loops, loops]])


def cell(problem: str, z: int, n: int, graphs: int, draws: int, shared: int) -> str:
    """Time both engines on the same instances, and check that they agree."""
    fast = lemon = 0.0
    for seed in range(graphs):
        edges = graph_for(problem, z, n, seed)
        weights = np.random.default_rng(seed).exponential(z / 2, (draws, len(edges)))
        totals, seconds = timed(partial(rm.solve_batch, edges, weights, problem))
        fast += seconds / (graphs * draws)
        check, seconds = timed(
            partial(rm.solve_batch, edges, weights[:shared], problem, engine="lemon")
        )
        lemon += seconds / (graphs * shared)
        np.testing.assert_allclose(totals[:shared], check, rtol=1e-13)
    return f"{1e6 * fast:,.0f} ({lemon / fast:.1f}×)"


def rows() -> list[Row]:
    """Return one row per (z, N)."""
    return [
        {"z": z, "N": f"{n:,}"} | {problem: cell(problem, z, n, *sizes) for problem in PROBLEMS}
        for z, n, *sizes in POINTS
    ]
