"""The distribution function of a discrete scipy.stats law, as its ``rvs`` draws it.

scipy's own cdf is to be trusted only at whole numbers. Between them it may rise, or be NaN.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from rrgmatch.model.laws.inversion import RAREST, Floats, Formula

MOST_VALUES = 100_000
"""The most values that are listed one by one, for the samplers' table."""
SHORT_SUM, LONG_SUM = 2**12, 2**21
"""Where there is no formula for the cdf, the most probabilities that scipy adds up, and we do."""


class Staircase(NamedTuple):
    """A discrete law."""

    lower: float
    upper: float
    cdf: Formula
    sf: Formula
    between: Callable[[float, float], Floats | None]
    """Lists the values from one bound to another, unless they are too many."""
    cut: bool = False
    """Whether ``rvs`` drops the fraction of a `loc` that is not whole."""


def staircase(name: str, frozen: Any) -> Staircase:
    """Return the law of ``frozen.rvs()``."""
    family, named = frozen.dist, dict(frozen.kwds)
    shapes, placed = frozen.args[: family.numargs], frozen.args[family.numargs :]
    loc = float(named.pop("loc", placed[0] if placed else 0))
    if hasattr(family, "xk"):
        return _listed(np.asarray(family.xk, dtype=float) + loc, family.pk)
    unshifted = family(*shapes, **named)
    cdf, sf = _at_whole_numbers(name, unshifted)
    cut = loc % 1 != 0

    def last_below(x: Floats) -> Floats:
        """The largest k with trunc(k + loc) ≤ x. ``rvs`` drops the fraction, towards 0."""
        return np.asarray(np.floor(np.floor(x) + cut * (x >= 0) - loc))

    lower, upper = np.trunc(np.add(unshifted.support(), loc)).tolist()
    return Staircase(
        lower, upper, lambda x: cdf(last_below(x)), lambda x: sf(last_below(x)), whole_numbers, cut
    )


def whole_numbers(low: float, high: float) -> Floats | None:
    """Return the whole numbers from `low` to `high`, unless they are too many."""
    return np.arange(np.floor(low), high + 1) if high - low < MOST_VALUES else None


def _listed(values: Floats, chances: Floats) -> Staircase:
    """The law of ``rv_discrete(values=...)``, whose values are sorted and need not be whole."""
    totals = np.concatenate([[0.0], np.minimum(np.cumsum(chances[:-1], dtype=float), 1), [1.0]])

    def cdf(x: Floats) -> Floats:
        return np.asarray(totals[np.searchsorted(values, x, side="right")])

    listed = values if values.size <= MOST_VALUES else None
    return Staircase(values[0], values[-1], cdf, lambda x: 1 - cdf(x), lambda low, high: listed)


def _at_whole_numbers(name: str, frozen: Any) -> tuple[Formula, Formula]:
    """Return the cdf and 1 − cdf: scipy's, unless it would add up a long series for each value."""
    if type(frozen.dist)._cdf is not stats.rv_discrete._cdf:
        return frozen.cdf, frozen.sf
    lower, upper = map(float, frozen.support())
    if lower == -math.inf:
        raise ValueError(f"law {name} has no least value, so it needs a formula for its cdf")
    with np.errstate(all="ignore"):
        ends = (lower + 2**power for power in range(SHORT_SUM.bit_length()))
        if upper - lower <= SHORT_SUM or any(1 - frozen.cdf(end) <= RAREST for end in ends):
            return _remembering(frozen.cdf), _remembering(frozen.sf)
        return _summed(name, frozen.pmf, lower)


def _remembering(formula: Callable[[float], float]) -> Formula:
    once = cache(formula)

    def remembered(k: Floats) -> Floats:
        distinct, index = np.unique(k, return_inverse=True)
        return np.array([once(x) for x in distinct.tolist()])[index].reshape(np.shape(k))

    return remembered


def _summed(name: str, pmf: Formula, lower: float) -> tuple[Formula, Formula]:
    """Add up the probabilities once. A tail that outlasts the sum goes on as a power law."""
    chances = np.nan_to_num(pmf(lower + np.arange(64.0)))
    while (count := chances.size) < LONG_SUM:
        if chances.sum() > 1 - 1e-9 and chances[count // 2 :].sum() < 1e-3 * RAREST:
            break
        chances = np.append(chances, np.nan_to_num(pmf(lower + np.arange(count, 2.0 * count))))
    near, far = chances[count // 4 : count // 2].sum(), chances[count // 2 :].sum()
    ratio = far / near if 0 < far < near else 0.0  # of the tail's probability, as k doubles
    rest = far * ratio / (1 - ratio)
    if not abs(chances.sum() + rest - 1) < 1e-9 + 1e-5 * rest:
        raise ValueError(
            f"law {name} has no formula for its cdf, and the probabilities of its first "
            f"{count:,} values add up to {chances.sum():.10g}, not 1"
        )
    tails = np.append(np.cumsum(chances[::-1])[::-1], 0.0) + rest
    tails /= tails[0]

    def sf(k: Floats) -> Floats:
        passed = np.maximum(k - lower + 1, 0)
        listed = tails[np.minimum(passed, count).astype(int)]
        return np.asarray(listed * ratio ** np.log2(np.maximum(passed / count, 1)))

    return lambda k: 1 - sf(k), sf
