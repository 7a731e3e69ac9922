"""What the public functions of the theory share: parts of their docstrings, and a progress bar."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from rrgmatch.model.parameters import documented_with
from rrgmatch.progress import Arguments, Result, shows_progress
from rrgmatch.theory.grid import Array

ENTRIES = """
z : int, math.inf, str or dict
    The degree of a regular graph, or an ensemble such as "gnp(3)". Any but a regular one of
    degree 3 or more needs a penalty or self-loops.
x : array_like
    Values of the field, in the units of the weights.
"""
OR_GAP = """
problem : {"mp", "ap", "fmp", "lmp", "gap"}
    Matching, assignment, fractional matching, or loopy fractional matching. "gap" is the
    matching less the fractional cost of the same instance.
"""
REGULAR = """
z : int or math.inf
    The degree of a regular graph: 3 or more. Other ensembles are refused.
"""
RETURNS = "Estimate\n    The value, with a bound on its numerical error."


def public(*entries: str) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Return the decorator of a public function. `entries` replace the usual parameters' texts."""
    documented = documented_with(ENTRIES, *entries, returns=RETURNS)
    return lambda function: shows_progress(documented(function))


def without_nan(name: str, values: ArrayLike) -> Array:
    """Return the argument of that name as an array of floats, refusing NaN."""
    array = np.asarray(values, dtype=float)
    if np.isnan(array).any():
        raise ValueError(f"{name} must not be NaN")
    return array
