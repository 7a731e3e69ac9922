"""The distribution function of a discrete scipy.stats law, as its ``rvs`` draws it.

scipy's own cdf is to be trusted only at whole numbers. Between them it may rise, or be NaN.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from scipy import stats

from rrgmatch.model.laws.inversion import RAREST, Floats, Formula
from rrgmatch.model.laws.scipy_law import ScipyLaw

SHORT_SUM, LONG_SUM = 2**12, 2**21
"""With no formula for the cdf, scipy may add up `SHORT_SUM` probabilities, and we `LONG_SUM`."""


def discrete_law(name: str, frozen: Any) -> ScipyLaw:
    """Return the law of ``frozen.rvs()``, which drops the fraction of a `loc` that is not whole."""
    family, named = frozen.dist, dict(frozen.kwds)
    shapes, placed = frozen.args[: family.numargs], frozen.args[family.numargs :]
    loc = float(named.pop("loc", placed[0] if placed else 0))
    if hasattr(family, "xk"):
        return _listed(name, np.asarray(family.xk, dtype=float) + loc, family.pk)
    unshifted = family(*shapes, **named)
    cdf, sf = _at_whole_numbers(name, unshifted)
    cut = loc % 1 != 0

    def last_below(x: Floats) -> Floats:
        """The largest k with trunc(k + loc) ≤ x."""
        return np.asarray(np.floor(np.floor(x) + cut * (x >= 0) - loc))

    lower, upper = np.trunc(np.add(unshifted.support(), loc)).tolist()
    law = staircase(name, lower, upper, lambda x: cdf(last_below(x)), lambda x: sf(last_below(x)))
    return replace(law, revision=int(cut))


def staircase(name: str, lower: float, upper: float, cdf: Formula, sf: Formula) -> ScipyLaw:
    """Return the discrete law with these formulas."""
    return ScipyLaw(name, upper, cdf, np.zeros_like, lower=lower, sf=sf, discrete=True)


def _listed(name: str, values: Floats, chances: Floats) -> ScipyLaw:
    """The law of ``rv_discrete(values=...)``, whose values are sorted and need not be whole."""
    totals = np.concatenate([[0.0], np.minimum(np.cumsum(chances[:-1], dtype=float), 1), [1.0]])

    def cdf(x: Floats) -> Floats:
        return np.asarray(totals[np.searchsorted(values, x, side="right")])

    return replace(staircase(name, values[0], values[-1], cdf, lambda x: 1 - cdf(x)), listed=values)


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
