"""From a user's arrays to doubles. A mask is kept, and a rounded whole number is reported."""

import numbers
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core

LARGEST_EXACT = 2**53
"""A double holds every whole number up to this one."""


def is_a(value: object, module: str, kind: str) -> bool:
    """Test for a library's class without importing it: none can exist before it is loaded."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], kind, ()))


def is_whole(values: NDArray[Any]) -> bool:
    """Return whether all the values are whole numbers."""
    return bool((np.isfinite(values) & (values == np.round(values))).all())


def split_mask(values: Any) -> tuple[Any, NDArray[np.bool_] | None]:
    """Return the values with 0 for the masked ones, and the mask unless nothing is masked."""
    if "numpy.ma" not in sys.modules:
        return values, None
    if isinstance(values, list | tuple) and np.ma.MaskedArray in set(map(type, values)):
        values = np.ma.stack(values)
    if not isinstance(values, np.ma.MaskedArray):
        return values, None
    return values.filled(0), np.ma.getmaskarray(values) if np.ma.is_masked(values) else None


def real_array(name: str, values: Any, finite: bool = True) -> NDArray[np.float64]:
    """Return the values as doubles in C order, or raise a ValueError that names them."""
    if values is None:
        raise ValueError(f"{name} are missing")
    try:
        given = np.asarray(values)
        if given.dtype.kind not in "biufO":
            raise TypeError
        array = given.astype(np.float64, order="C", copy=False)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be a regular array of real numbers") from None
    if _core.all_below(array, LARGEST_EXACT):
        return array
    if finite and not np.isfinite(array).all():
        place = tuple(int(i) for i in np.argwhere(~np.isfinite(array))[0])
        kind = "NaN" if np.isnan(array[place]) else "infinite"
        raise ValueError(f"{name} must be finite, but {name}{list(place)} is {kind}")
    if given.dtype.kind != "f" or isinstance(values, list | tuple):
        large = np.asarray(values, dtype=object)[abs(array) >= LARGEST_EXACT]
        warn(check_rounding(int(x) for x in large if isinstance(x, numbers.Integral)))
    return array


def check_rounding(whole_numbers: Iterable[int]) -> list[str]:
    """Refuse two weights that round to the same double. Return a note if any is rounded."""
    cause = "past 2^53 = 9,007,199,254,740,992, whole numbers are rounded"
    notes: list[str] = []
    seen: dict[float, int] = {}
    for number in whole_numbers:
        if (twin := seen.setdefault(float(number), number)) != number:
            remedy = "Subtract a common offset, or write them with a decimal point to accept that"
            raise ValueError(f"weights {twin} and {number} cannot be told apart: {cause}. {remedy}")
        if float(number) != number and not notes:
            notes.append(f"the weight {number} is read as {float(number):.0f}: {cause}")
    return notes


def warn(notes: list[str]) -> None:
    """Empty the list into warnings that point at the user's own line of code."""
    while notes:
        frame, level = sys._getframe(), 1
        while frame.f_back and Path(__file__).parents[1] in Path(frame.f_code.co_filename).parents:
            frame, level = frame.f_back, level + 1
        warnings.warn(notes.pop(0), stacklevel=level)
