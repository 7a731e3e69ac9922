"""The fits to the costs, as tidy tables."""

from itertools import product
from typing import Any

import pandas as pd

from rrgmatch.analysis.fits import FittedSeries
from rrgmatch.analysis.keys import COEFFICIENTS, VALUE_COLUMNS, Values, tidy
from rrgmatch.fitting.least_squares import Fit

_SERIES = ("problem", "law", "z", "method")
_QUALITY = ("powers", "min_size", "max_size", "chi2", "dof", "chi2_per_dof", "p_value")
_PARITY = ("alternating_powers", "parity")
_PARAMETERS = (
    *("role", "power", "value", "other_power", "covariance"),
    *("alternating", "other_alternating"),
)


def fit_columns(fit: Fit | None) -> dict[str, Any]:
    """Return a fit's powers, sizes and χ² as cells of a table."""
    if fit is None:
        return dict.fromkeys((*_QUALITY, *_PARITY))
    powers, alternating = (" ".join(f"{p:g}" for p in one) for one in (fit.powers, fit.alternating))
    quality = (fit.min_size, fit.max_size, fit.chi2, fit.dof, fit.chi2 / fit.dof, fit.p_value)
    cells = (powers, *quality, alternating, fit.parity)
    return dict(zip((*_QUALITY, *_PARITY), cells, strict=True))


def _role(one: FittedSeries, fit: Fit) -> str:
    """Mark the chosen fit, and the paper's form: the shortest, on all sizes."""
    if fit is one.result.chosen:
        return "chosen"
    return "paper_form" if fit is one.result.fits[0] else "drift"


def coefficients_table(fitted: list[FittedSeries], values: Values) -> pd.DataFrame:
    """A row per coefficient of each chosen fit, with both errors and the quality of the fit."""
    records = [
        values.row(one.key.of(COEFFICIENTS[p])) | {"power": p} | fit_columns(one.result.chosen)
        for one in fitted
        for p in one.leading
    ]
    names = [*_SERIES, "power", *VALUE_COLUMNS, *_QUALITY, "predicted", "predicted_sigmas"]
    return tidy(records, [*names, *_PARITY])


def fits_table(fitted: list[FittedSeries]) -> pd.DataFrame:
    """A row for every fit tried, to show how the result drifts with its length and its sizes."""
    records = []
    for one in fitted:
        for fit in one.result.fits:
            record = one.key.columns() | {"role": _role(one, fit)} | fit_columns(fit)
            for power in one.leading:
                name, estimate = COEFFICIENTS[power], fit.estimate(power)
                record |= {name: estimate.value, f"{name}_error": estimate.error}
            records.append(record)
    names = [name + suffix for name in COEFFICIENTS.values() for suffix in ("", "_error")]
    return tidy(records, [*_SERIES, "role", *_QUALITY, *names, *_PARITY])


def parameters_table(fitted: list[FittedSeries]) -> pd.DataFrame:
    """All coefficients and covariances of the chosen fits and of the paper's form."""
    records = []
    for one in fitted:
        for fit in (fit for fit in one.result.fits if _role(one, fit) != "drift"):
            terms = [(p, False) for p in fit.powers] + [(p, True) for p in fit.alternating]
            for (i, (p, alternating)), (j, (q, other)) in product(enumerate(terms), repeat=2):
                cells = (_role(one, fit), p, fit.coefficients[i], q, fit.covariance[i, j])
                row = zip(_PARAMETERS, (*cells, alternating, other), strict=True)
                records.append(one.key.columns() | dict(row))
    return tidy(records, [*_SERIES, *_PARAMETERS])
