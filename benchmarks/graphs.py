"""Seconds to draw one graph. The time of an exact draw by pairing is random."""

from functools import partial

import rrgmatch as rm
from clock import Row, timed

POINTS: tuple[tuple[int | str, int], ...] = (
    (3, 1_000_000),
    (5, 100_000),
    (15, 100_000),
    (100, 400),
    ("gnp(3)", 1_000_000),
    ("degrees(1: 0.25, 3: 0.75)", 1_000_000),
    ("degrees(2: 0.99, 100: 0.01)", 100_000),
)


def seconds(z: int | str, n: int, bipartite: bool) -> float:
    """Time one ensemble."""
    return timed(partial(rm.random_graph, z, n, 1, bipartite))[1]


def rows() -> list[Row]:
    """Return one row per (z, N)."""
    return [
        {"z": z, "N": f"{n:,}", "general": seconds(z, n, False), "bipartite": seconds(z, n, True)}
        for z, n in POINTS
    ]
