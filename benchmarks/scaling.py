"""Time and memory of the exact level of the multilevel estimator: matching, z = 3, one thread."""

import multiprocessing
from functools import partial
from pathlib import Path

from clock import Row, timed
from rrgmatch.model.point import Point
from rrgmatch.sampling.shares import WorkShares
from rrgmatch.sampling.task import core_task

# N, graphs
POINTS = ((1000, 20), (1000, 1000), (10_000, 10), (100_000, 2), (1_000_000, 1))


def peak_bytes() -> int:
    """Return the most memory that this process has held. Linux only."""
    return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])


def row(n: int, graphs: int) -> Row:
    """Measure one point. It needs a fresh process."""
    shares, before = WorkShares(Point.of("mp", "exponential", 3, n)), peak_bytes()
    task = core_task(shares.point)
    _, seconds = timed(
        partial(task.level, shares.depths, shares.odd_cycles, True, graphs, 8, False, 1, 1)
    )
    solves, memory = graphs * 8, peak_bytes() - before
    return {
        "N": f"{n:,}",
        "exact solves": f"{solves:,}",
        "µs per solve and vertex": 1e6 * seconds / (solves * n),
        "peak MB over the interpreter": memory / 1e6,
    }


def rows() -> list[Row]:
    """Return one row per point."""
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        return pool.starmap(row, POINTS, chunksize=1)
