"""Assignment on a matrix of costs: milliseconds, and the speed-up over `linear_sum_assignment`."""

from collections.abc import Callable
from functools import partial

import numpy as np
import rrgmatch as rm
from clock import Row, milliseconds, timed
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

Draw = Callable[[np.random.Generator], NDArray[np.float64 | np.int64]]

# name, how to draw it, how many to draw
POINTS: tuple[tuple[str, Draw, int], ...] = (
    ("uniform, 10 × 10", lambda rng: rng.random((10, 10)), 500),
    ("uniform, 100 × 100", lambda rng: rng.random((100, 100)), 200),
    ("uniform, 300 × 300", lambda rng: rng.random((300, 300)), 20),
    ("uniform, 1000 × 1000", lambda rng: rng.random((1000, 1000)), 10),
    ("uniform, 3000 × 3000", lambda rng: rng.random((3000, 3000)), 2),
    ("distances in a square, 1000 × 1000", lambda rng: cdist(*rng.random((2, 1000, 2))), 5),
    ("uniform, 700 × 1400", lambda rng: rng.random((700, 1400)), 5),
    ("uniform, 600 × 1500", lambda rng: rng.random((600, 1500)), 30),
    ("whole numbers 1 to 60, 1500 × 1500", lambda rng: rng.integers(1, 61, (1500, 1500)), 30),
)


def row(name: str, draw: Draw, count: int) -> Row:
    """Time both solvers on the same matrices, and check that they agree."""
    ours = theirs = 0.0
    for seed in range(count):
        costs = draw(np.random.default_rng(seed))
        best, seconds = timed(partial(rm.solve, costs, problem="ap"))
        ours += seconds
        chosen, seconds = timed(partial(linear_sum_assignment, costs))
        theirs += seconds
        np.testing.assert_allclose(best.total, costs[chosen].sum(), rtol=1e-13)
    return {
        "costs": name,
        "drawn": count,
        "`solve`": f"{milliseconds(ours / count)} ms",
        "scipy": f"{milliseconds(theirs / count)} ({theirs / ours:.1f}×)",
    }


def rows() -> list[Row]:
    """Return one row per kind of matrix."""
    rm.solve([(0, 1)], [1])  # imports the solver before the clock runs
    return [row(*point) for point in POINTS]
