"""Timing for the benchmarks."""

import time
from collections.abc import Callable, Mapping
from typing import TypeVar

Result = TypeVar("Result")
Row = Mapping[str, object]


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    """Return the result of `work` and the CPU seconds that it took."""
    start = time.process_time()
    return work(), time.process_time() - start
