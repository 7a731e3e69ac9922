"""One `solve`, as a user calls it: milliseconds, and its speed-up over each peer."""

import os
import re
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import rrgmatch as rm
import single_instances as instances
from clock import Row, milliseconds, timed
from single_instances import Instance

PROGRAM = "RRGMATCH_BLOSSOM_VI"  # the variable that holds the path of that solver's program
LARGEST_WEIGHT = 2**26  # it takes integers only

# name, how to draw it, how many to draw, whether Blossom VI is run
POINTS: tuple[tuple[str, Callable[[int], Instance], int, bool], ...] = (
    ("z = 3, N = 10³", partial(instances.regular, 3, 10**3), 50, True),
    ("z = 3, N = 10⁴", partial(instances.regular, 3, 10**4), 20, True),
    ("z = 3, N = 10⁵", partial(instances.regular, 3, 10**5), 5, True),
    ("z = 3, N = 10⁶", partial(instances.regular, 3, 10**6), 2, True),
    ("z = 8, N = 10⁴", partial(instances.regular, 8, 10**4), 10, True),
    ("z = 8, N = 10⁵", partial(instances.regular, 8, 10**5), 3, True),
    ("2·10⁴ points, 10 nearest", partial(instances.points, 20_000), 5, True),
    ("10⁵ points, Delaunay", partial(instances.delaunay, 10**5), 5, True),
    ("triangular lattice, 200²", partial(instances.lattice, 200, 200, True), 5, True),
    ("square lattice, 200²", partial(instances.lattice, 200, 200, False), 5, True),
    ("chain, N = 10⁵", partial(instances.lattice, 10**5, 1, False), 2, False),
    ("strip of triangles, N = 10⁵", partial(instances.lattice, 50_000, 2, True), 2, False),
    ("nested blossoms, N = 10⁵", partial(instances.nested_blossoms, 10**5), 2, False),
    ("no perfect matching, N = 10⁵", partial(instances.poisson, 3, 10**5), 1, False),
    ("chain, weights i², N = 2000", partial(instances.smooth_chain, 2000), 50, False),
    ("that chain beside a random graph", partial(instances.chain_beside_graph, 2000), 20, False),
    ("chain, weights i², N = 2·10⁵", partial(instances.smooth_chain, 200_000), 5, False),
    ("star, 60 decades, N = 2000", partial(instances.wide_star, 2000), 40, False),
)


def with_blossom_vi(program: str, edges: np.ndarray, weights: np.ndarray, total: float) -> float:
    """Return the seconds that the program reports for its solve, once its total is checked."""
    n, unit = edges.max() + 1, weights.max() / LARGEST_WEIGHT
    table = np.c_[edges, np.rint(weights / unit).astype(int)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.txt")
        path.write_text(f"{n} {len(edges)}\n" + "%d %d %d\n" * len(edges) % tuple(table.flat))
        output = subprocess.check_output([program, "--print-runtime", path], text=True)
    found = dict(re.findall(r"(Optimal weight|Runtime): (\S+)", output))
    np.testing.assert_allclose(float(found["Optimal weight"]), total / unit, rtol=0, atol=n / 4)
    return float(found["Runtime"])


def row(name: str, draw: Callable[[int], Instance], count: int, program: str | None) -> Row:
    """Time the solvers on the same instances, and check that they agree."""
    ours = lemon = blossom = 0.0
    for seed in range(count):
        edges, weights = draw(seed)
        best, seconds = timed(partial(rm.solve, edges, weights))
        ours += seconds
        check, seconds = timed(partial(rm.solve, edges, weights, engine="lemon"))
        lemon += seconds
        np.testing.assert_allclose(best.total, check.total, rtol=1e-13)
        blossom += with_blossom_vi(program, edges, weights, best.total) if program else 0

    def cell(seconds: float) -> str:
        return f"{milliseconds(seconds / count)} ({seconds / ours:.1f}×)"

    return {
        "instance": name,
        "drawn": count,
        "`solve`": f"{milliseconds(ours / count)} ms",
        "LEMON": cell(lemon),
        "Blossom VI": cell(blossom) if program else "not run",
    }


def rows() -> list[Row]:
    """Return one row per kind of instance."""
    program = os.environ.get(PROGRAM)
    if not program:
        print(f"\nBlossom VI is skipped: set {PROGRAM} to the path of its program.")
    rm.solve([(0, 1)], [1])  # imports the solver before the clock runs
    return [row(name, draw, count, program if peer else None) for name, draw, count, peer in POINTS]
