"""Seconds to draw one regular graph, as a mean of three: the time of an exact draw is random."""

from functools import partial

import rrgmatch as rm
from clock import Row, timed

POINTS = ((3, 1_000_000), (5, 1_000_000), (15, 100_000), (250, 1000))


def seconds(z: int, n: int, bipartite: bool) -> float:
    """Time one ensemble."""
    draws = (partial(rm.random_regular_graph, z, n, seed, bipartite) for seed in range(3))
    return sum(timed(draw)[1] for draw in draws) / 3


def rows() -> list[Row]:
    """Return one row per (z, N)."""
    return [
        {"z": z, "N": f"{n:,}", "general": seconds(z, n, False), "bipartite": seconds(z, n, True)}
        for z, n in POINTS
    ]
