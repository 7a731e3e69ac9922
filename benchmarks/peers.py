"""The Python user's alternatives at z = 3: µs per instance, and rrgmatch's speed-up over them."""

from collections.abc import Callable
from functools import partial

import numpy as np
import rrgmatch as rm
import rustworkx
from clock import Row, timed
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import min_weight_full_bipartite_matching
from solves import graph_for

Edges = NDArray[np.int64]
Weights = NDArray[np.float64]


def with_scipy(n: int, edges: Edges, weights: Weights) -> tuple[float, float]:
    """Return the total and the seconds of the solve alone."""
    left, right = edges.T.astype(np.int32)
    matrix = csr_array((weights, (left, right - n // 2)))
    (_, partner), seconds = timed(partial(min_weight_full_bipartite_matching, matrix))
    return float(weights[partner[left] == right - n // 2].sum()), seconds


def with_rustworkx(n: int, edges: Edges, weights: Weights) -> tuple[float, float]:
    """Return the total and the seconds of the solve alone. It maximises, and on integers."""
    graph: rustworkx.PyGraph[int, float] = rustworkx.PyGraph()
    graph.add_nodes_from(range(n))
    graph.add_edges_from([(int(u), int(v), w) for (u, v), w in zip(edges, weights, strict=True)])
    pairs, seconds = timed(
        partial(rustworkx.max_weight_matching, graph, True, lambda w: round((100 - w) * 1e12))
    )
    return sum(graph.get_edge_data(u, v) for u, v in pairs), seconds


def row(
    name: str, peer: Callable[[int, Edges, Weights], tuple[float, float]], problem: str, n: int
) -> Row:
    """Time a peer and rrgmatch on the same instances, and check that they agree."""
    edges = graph_for(problem, 3, n, 1)
    weights = np.random.default_rng(1).exponential(1.5, (32, len(edges)))
    totals, batch = timed(partial(rm.solve_batch, edges, weights, problem))
    _, single = timed(lambda: [rm.solve(edges, w, problem) for w in weights])
    theirs, seconds = np.array([peer(n, edges, w) for w in weights[:8]]).T
    np.testing.assert_allclose(theirs, totals[:8], rtol=1e-9)
    return {
        "peer": name,
        "problem": problem,
        "N": f"{n:,}",
        "peer's time": f"{1e6 * seconds.mean():,.0f}",
        "`solve`": f"{1e6 * single / 32:,.0f} ({32 * seconds.mean() / single:.1f}×)",
        "`solve_batch`": f"{1e6 * batch / 32:,.0f} ({32 * seconds.mean() / batch:.1f}×)",
    }


def rows() -> list[Row]:
    """Return one row per peer and size."""
    return [
        row("scipy", with_scipy, "ap", 1024),
        row("scipy", with_scipy, "ap", 10_000),
        row("rustworkx", with_rustworkx, "mp", 1024),
    ]
