"""Quantiles from a distribution function, by bisection among the floats."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Formula = Callable[[Floats], Floats]

RAREST = 2.0**-48
"""Tails are followed down to this probability, below which 1 − cdf is mostly rounding. The tails
beyond hold less than 1e-7 of the standard deviation."""


def invert(rising: Formula, level: ArrayLike, low: float, high: float) -> Floats:
    """Return the least x in [low, high] at which `rising` reaches each level.

    Each step halves the number of floats that x could be, so 64 steps find any x. It stops sooner
    where linear interpolation is accurate enough. Some of scipy's cdfs are slow, so the levels
    share their evaluations.
    """
    goal = np.ravel(level).astype(float)
    enough = np.clip(1e-14, 1e-8 * abs(goal), 1e-3 * abs(goal))
    x = np.tile([[np.nextafter(low, -np.inf)], [high]], goal.size)
    ranks, values = _rank(x.view(np.int64)), np.tile(rising(x[:, :1]), goal.size)
    while (left := np.flatnonzero((ranks[0] + 1 < ranks[1]) & (np.ptp(values, 0) > enough))).size:
        before, after = ranks[:, left]
        middle = (before >> 1) + (after >> 1) + (before & after & 1)
        distinct, index = np.unique(middle, return_inverse=True)
        found = rising(_rank(distinct).view(float))[index]
        side = (found >= goal[left]).astype(int)
        ranks[side, left], values[side, left] = middle, found
    x = _rank(ranks).view(float)
    share = np.clip((values[1] - goal) / np.maximum(np.ptp(values, 0), 1e-300), 0, 1)
    back = np.where(ranks[0] + 1 < ranks[1], share * (x[1] - x[0]), 0.0)
    return np.reshape(x[1] - back, np.shape(level))


def _rank(bits: NDArray[np.int64]) -> NDArray[np.int64]:
    """Map the bits of a float to its place among all floats, or back."""
    return np.asarray(bits ^ ((bits >> 63) & np.iinfo(np.int64).max))
