"""Seconds to draw one regular graph. The time of an exact draw is random."""

from functools import partial

import rrgmatch as rm
from clock import Row, timed

POINTS = ((3, 1_000_000), (5, 100_000), (15, 100_000), (100, 400))


def seconds(z: int, n: int, bipartite: bool) -> float:
    """Time one ensemble."""
    return timed(partial(rm.random_regular_graph, z, n, 1, bipartite))[1]


def rows() -> list[Row]:
    """Return one row per (z, N)."""
    return [
        {"z": z, "N": f"{n:,}", "general": seconds(z, n, False), "bipartite": seconds(z, n, True)}
        for z, n in POINTS
    ]
