"""Checks that the formulas of a user's own law agree with its stated support."""

import math
import warnings

import numpy as np

from rrgmatch.model.laws.inversion import Floats, Formula, invert

SLACK = 1e-9
"""A probability may be off by this much, through rounding."""


def check_start(name: str, cdf: Formula, lower: float, high: float) -> None:
    """Refuse a cdf that puts weight below `lower`. It may jump there, which is an atom."""
    start = float(_outside(cdf, np.array([lower]))[0])
    if not start > SLACK:
        return
    width = float(invert(lambda x: cdf(np.maximum(x, lower)), (1 + start) / 2, lower, high)) - lower
    gaps = max(abs(lower), width, 1e-280) * 2.0 ** np.arange(-40, 40)
    below = _outside(cdf, lower - gaps)
    if not below[0] > SLACK:
        return
    cause = f"the {name} law's cdf is already {start:.3g} at lower = {lower:g}"
    advice = "Give lower= where the law starts, which may be -inf"
    if not (np.diff(below) > SLACK).any() and abs(np.nanmin(below)) <= SLACK:
        raise ValueError(f"{cause}, so it has weights below that. {advice}")
    # Further down the formula is no cdf, so it may be meant for the support alone.
    atom = f"which is taken as an atom there. {advice}; or make the cdf 0 below the atom"
    warnings.warn(f"{cause}, {atom}", stacklevel=2)


def check_beyond(name: str, cdf: Formula, end: float, middle: float, level: float) -> None:
    """Refuse a cdf that reaches 0 or 1 at `end` of an infinite support, and does not stay there."""
    x = middle + (end - middle) * np.array([1.01, 1.1, 1.5, 2, 4])
    values = _outside(cdf, x)
    if (wrong := np.flatnonzero(abs(values - level) > SLACK)).size:
        raise ValueError(
            f"the {name} law's cdf reaches {level:g}, but is {values[wrong[0]]:.3g} at "
            f"{x[wrong[0]]:.3g}. Give {'upper' if level else 'lower'}= where the formula ends"
        )


def _outside(cdf: Formula, x: Floats) -> Floats:
    """Evaluate a formula where it need not hold: NaN if it refuses."""
    try:
        with np.errstate(all="ignore"):
            return np.broadcast_to(np.asarray(cdf(x), dtype=float), x.shape)
    except (ArithmeticError, LookupError, ValueError):
        return np.full_like(x, math.nan)
