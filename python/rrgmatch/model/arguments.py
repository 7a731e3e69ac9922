"""Checks on arguments, each raising a ValueError that names the argument."""

import math
import numbers
from collections.abc import Iterable
from typing import SupportsInt, TypeVar, cast

Name = TypeVar("Name", bound=str)

MAX_THREADS = 1024


def whole_number(name: str, value: object, least: int, most: int | None = None) -> int:
    """Return `value` as an int within the bounds. A float such as 1e6 is accepted."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or value % 1 != 0:
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    number = int(cast(SupportsInt, value))
    if number < least:
        raise ValueError(f"{name} must be at least {least:,}, not {number:,}")
    if most is not None and number > most:
        raise ValueError(f"{name} must be at most {most:,}, not {number:,}")
    return number


def real_number(name: str, value: object) -> float:
    """Return `value` as a finite float."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not math.isfinite(value):
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    return float(value) + 0.0  # no minus zero


def shortest(number: float) -> str:
    """Return the shortest text that reads back as `number`, for a name."""
    return repr(float(number)).removesuffix(".0").replace("e+", "e")


def choice(name: str, value: object, options: Iterable[Name]) -> Name:
    """Return the option that `value` spells, in any case."""
    known = list(options)
    for option in known:
        if isinstance(value, str) and value.lower() == option:
            return option
    raise ValueError(f"{name} must be one of {', '.join(known)}, not {value!r}")


def thread_count(threads: object) -> int:
    """Return a valid number of threads."""
    return whole_number("threads", threads, 1, MAX_THREADS)
