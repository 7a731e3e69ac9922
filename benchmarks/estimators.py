"""Gain in variance × CPU time of the multilevel estimator over the paper's recipe on LEMON."""

from functools import partial
from typing import Any

import numpy as np
import rrgmatch as rm
from clock import Row, timed
from numpy.typing import NDArray
from rrgmatch.model.problems import PROBLEMS_AND_GAP

# z (0 for the complete graph), N, samples of the baseline, samples of the multilevel estimator
POINTS = (
    (3, 16, 10_000, 30_000),
    (3, 32, 10_000, 30_000),
    (3, 128, 2000, 10_000),
    (3, 256, 2000, 5000),
    (6, 256, 2000, 5000),
    (3, 1024, 1000, 3000),
    (4, 1024, 1000, 3000),
    (3, 10_000, 80, 250),
    (3, 100_000, 20, 32),
    (0, 256, 200, 1500),
)
GAP_SEEDS = 6
"""The gap's variance rests on rare large values, so it is pooled over so many runs."""
OTHER_GRAPHS = (
    ("3", 1),
    ("gnp(3)", 1),
    ("gnp(3)", None),
    ("degrees(1: 0.25, 3: 0.75)", 1),
    ("square lattice", None),
)


def periodic_square_lattice(side: int) -> NDArray[np.int64]:
    """Return its edges."""
    sites = np.arange(side * side).reshape(side, side)
    return np.vstack([np.c_[sites.ravel(), np.roll(sites, 1, axis).ravel()] for axis in (0, 1)])


def gain(
    problem: str,
    z: Any,
    n: int | None,
    baseline: int,
    samples: int,
    law: str = "exponential",
    penalty: float | None = None,
) -> float:
    """Return the recipe's variance × CPU seconds over ours, pilot and graphs included."""
    call = partial(rm.average_cost, problem, z, n, law=law, penalty=penalty)
    seeds = range(1, 1 + (GAP_SEEDS if problem == "gap" else 1))

    def variance_times_seconds(count: int, **how: Any) -> float:
        errors, seconds = timed(lambda: [call(count, seed, **how).error for seed in seeds])
        return seconds * sum(error**2 for error in errors)

    theirs = variance_times_seconds(baseline, method="paper", engine="lemon")
    return theirs / variance_times_seconds(samples)


def rows() -> list[Row]:
    """Return one row per (z, N), and then one per other graph and penalty, at N = 1024."""
    rm.average_cost("mp", 3, 16, 100)  # imports are not timed
    table: list[dict[str, object]] = []
    for z, n, baseline, samples in POINTS:
        table.append({"z": z or "complete", "N": f"{n:,}"})
        for name, problem in PROBLEMS_AND_GAP.items():
            if not (problem.difference and n > 1024):  # too few samples to know its variance
                table[-1][name] = gain(name, z or problem.complete_degree(n), n, baseline, samples)
    return [*table, *other_graphs()]


def other_graphs() -> list[Row]:
    """Return the rows of `OTHER_GRAPHS`.

    Random degrees with no penalty allow no fmp or gap, and the square lattice's gap is 0.
    """
    table: list[dict[str, object]] = []
    for name, penalty in OTHER_GRAPHS:
        z, n = (periodic_square_lattice(32), None) if name == "square lattice" else (name, 1024)
        table.append({"z": name + (f", penalty {penalty}" if penalty else ""), "N": "1,024"})
        for problem in PROBLEMS_AND_GAP:
            if penalty or problem not in (("gap",) if n is None else ("fmp", "gap")):
                table[-1][problem] = gain(problem, z, n, 1000, 3000, penalty=penalty)
    return list(table)
