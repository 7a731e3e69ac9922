"""Speed-up in wall time of two threads over one, best of three, with identical results."""

import time
from collections.abc import Callable

import numpy as np
import rrgmatch as rm
from clock import Row


def row(name: str, work: Callable[[int], object]) -> Row:
    """Time `work(threads)`."""
    best = {1: np.inf, 2: np.inf}
    results = set()
    for threads in (1, 2) * 3:
        start = time.perf_counter()
        results.add(work(threads))
        best[threads] = min(best[threads], time.perf_counter() - start)
    if len(results) != 1:
        raise AssertionError(f"{name} depends on the number of threads")
    return {"call": name, "seconds on one": best[1], "speed-up": best[1] / best[2]}


def rows() -> list[Row]:
    """Return one row per threaded call."""
    edges = rm.random_regular_graph(3, 1024)
    weights = np.random.default_rng(1).exponential(1.5, (6400, len(edges)))
    return [
        row(
            "`average_cost`, mp, N = 1024",
            lambda threads: rm.average_cost("mp", 3, 1024, 2000, threads=threads),
        ),
        row(
            "`solve_batch`, mp, N = 1024",
            lambda threads: rm.solve_batch(edges, weights, threads=threads).tobytes(),
        ),
        row(
            "`cavity_cost`, population",
            lambda threads: rm.cavity_cost("mp", 3, "population", threads=threads),
        ),
    ]
