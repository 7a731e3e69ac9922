"""Each prediction of the theory, set against all that a study has measured of it."""

import math
from typing import Any

from rrgmatch.analysis.checks import Agreement, Check
from rrgmatch.analysis.fits import CAVITY, FREE, fit_series
from rrgmatch.analysis.keys import ALTERNATING, COEFFICIENTS, pick
from rrgmatch.analysis.results import Results
from rrgmatch.model.observables import COST_VARIANCE, RANK_PROBABILITY
from rrgmatch.model.problems import ASSIGNMENT, FRACTIONAL, LOOPY


def agreements(results: Results) -> dict[str, Agreement]:
    """Return the test of each prediction, by name. One for which there are no data is empty."""
    upsilon = {"quantity": "upsilon", "source": CAVITY, "classic": True}
    return {
        "assignment": _fitted(results, problem=ASSIGNMENT, **upsilon),
        "fractional": _fitted(results, problem=FRACTIONAL, **upsilon),
        "loopy": _fitted(results, problem=LOOPY, **upsilon),
        "parity": _fitted(results, quantity=ALTERNATING, source=CAVITY),
        "limits": _fitted(results, quantity=COEFFICIENTS[0], source=FREE, classic=False),
        "corrections": _fitted(results, quantity=COEFFICIENTS[1], source=CAVITY, classic=False),
        "variance": _extrapolated(results, COST_VARIANCE.name),
        "ranks": _extrapolated(results, RANK_PROBABILITY.name),
    }


def _fitted(results: Results, **wanted: Any) -> Agreement:
    """Check the coefficients that `pick` finds, but not those of complete graphs."""
    values = results.values
    keys = (key for key in pick(values, **wanted) if key.point.z < math.inf)
    return Agreement(Check(key, 0, values[key], values.expected(key)) for key in keys)


def _extrapolated(results: Results, quantity: str) -> Agreement:
    """Check the limit at N = ∞ of each series with the four sizes that a fit-range error needs."""
    values = results.values
    return Agreement(
        Check(key, 0, fit_series(results, values, key).result.coefficient(0), values.expected(key))
        for key in pick(results.measured, quantity=quantity)
        if len(results.measured[key]) >= 4
    )
