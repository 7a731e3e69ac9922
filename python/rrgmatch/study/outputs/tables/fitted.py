"""The fits of every series of sizes, as tables."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from rrgmatch.model.problems import GAP
from rrgmatch.study.fits.extrapolation import Extrapolation, extrapolate
from rrgmatch.study.fits.forms import VARIANTS, Form
from rrgmatch.study.fits.least_squares import Fit, Series
from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.values import COEFFICIENTS, VALUE_COLUMNS, Key, Value, Values, rows

SERIES_COLUMNS = ("problem", "law", "z", "method")
FIT_COLUMNS = ("powers", "min_size", "max_size", "chi2", "dof", "chi2_per_dof", "p_value")


@dataclass(frozen=True)
class FittedSeries:
    """One variant of the fit to one observable; z is ∞ for complete graphs."""

    problem: str
    law: str
    z: float
    method: str
    form: Form
    result: Extrapolation

    def columns(self) -> dict[str, Any]:
        """Return the cells named by `SERIES_COLUMNS`."""
        return {name: getattr(self, name) for name in SERIES_COLUMNS}

    def coefficient(self, power: float) -> Value:
        """Return a coefficient of the chosen fit, or the reason why there is none."""
        if self.result.chosen is None:
            return Value(note=self.result.refusal)
        estimate = self.result.chosen.estimate(power)
        return Value(estimate.value, estimate.error, self.result.fit_range_error(power))

    def role(self, fit: Fit) -> str:
        """Mark the chosen fit, and the paper's form on all sizes."""
        if fit is self.result.chosen:
            return "chosen"
        return "paper_form" if fit is self.result.fits[0] else "drift"


def fit_study(study: StudyFolder, exact: Values) -> list[FittedSeries]:
    """Fit every variant to every series of the parts finite_size and complete.

    `fit.min_size` does not bind complete graphs, which can only be sampled at small sizes.
    """
    settings, fitted = study.config["fit"], []
    for (problem, law, z), series in _series(study.table("estimates")):
        kept = series.from_size(settings["min_size"] if math.isfinite(z) else 0)
        known = {0: Key("cost", problem, law, z), 1: Key("cycle_sum", problem, law, z)}
        for variant in VARIANTS:
            if variant.applies_to(problem) and (math.isfinite(z) or variant.name == "cavity"):
                fixed = {power: exact[known[int(power)]].value for power in variant.fixed}
                form = variant.form(problem)
                result = extrapolate(kept.without(fixed), form, settings["order"])
                fitted.append(FittedSeries(problem, law, z, variant.name, form, result))
    return fitted


def _series(estimates: pd.DataFrame) -> Iterator[tuple[tuple[str, str, float], Series]]:
    points: dict[tuple[str, str, float], list[tuple[float, float, float]]] = {}
    for row in rows(estimates[estimates["part"].isin(["finite_size", "complete"])]):
        if 0 < row.error < math.inf:  # a few samples of the gap can all be zero
            z = math.inf if row.part == "complete" else float(row.z)
            points.setdefault((row.problem, row.law, z), []).append((row.n, row.value, row.error))
    for name in sorted(points):
        yield name, Series(*np.array(sorted(points[name]), dtype=float).T)


def fitted_values(fitted: list[FittedSeries], exact: Values) -> Values:
    """Collect the coefficients, matching's from the gap and the fractional cost, and every υ_z."""
    values = Values()
    for one in fitted:
        for power in one.form.leading:
            key = Key(COEFFICIENTS[power], one.problem, one.law, one.z, method=one.method)
            values[key] = one.coefficient(power)
    values.update(_through_the_gap(values))
    for key, value in list(values.items()):
        if key.quantity == COEFFICIENTS[1] and key.method in ("cavity", "gap_plus_fmp"):
            cycle_sum = exact[Key("cycle_sum", key.problem, key.law, key.z)]
            values[key._replace(quantity="upsilon")] = value - cycle_sum
    return values


def _through_the_gap(values: Values) -> Iterator[tuple[Key, Value]]:
    """Matching = gap + fractional, from independent samples; the latter has no N^(-3/2) term."""
    methods = {"cavity": "gap_plus_fmp", "cycles": "gap_plus_fmp_cycles"}
    for key, gap in list(values.items()):
        if key.problem == GAP and key.method in methods:
            alone = key.quantity == COEFFICIENTS[1.5]
            total = gap if alone else gap + values[key._replace(problem="fmp")]
            yield key._replace(problem="mp", method=methods[key.method]), total


def _fit_columns(fit: Fit | None) -> dict[str, Any]:
    if fit is None:
        return {}
    powers = " ".join(f"{power:g}" for power in fit.powers)
    per_dof = fit.chi2 / fit.dof
    cells = (powers, fit.min_size, fit.max_size, fit.chi2, fit.dof, per_dof, fit.p_value)
    return dict(zip(FIT_COLUMNS, cells, strict=True))


def coefficients_table(fitted: list[FittedSeries]) -> pd.DataFrame:
    """A row per coefficient of each chosen fit, with both errors and the quality of the fit."""
    records = [
        one.columns()
        | {"power": power}
        | one.coefficient(power).columns()
        | _fit_columns(one.result.chosen)
        for one in fitted
        for power in one.form.leading
    ]
    return pd.DataFrame(records, columns=[*SERIES_COLUMNS, "power", *VALUE_COLUMNS, *FIT_COLUMNS])


def fits_table(fitted: list[FittedSeries]) -> pd.DataFrame:
    """A row per truncation and range of sizes: the drift."""
    records = []
    for one in fitted:
        for fit in one.result.fits:
            record = one.columns() | {"role": one.role(fit)} | _fit_columns(fit)
            for power in one.form.leading:
                name, estimate = COEFFICIENTS[power], fit.estimate(power)
                record |= {name: estimate.value, f"{name}_error": estimate.error}
            records.append(record)
    names = [name + suffix for name in COEFFICIENTS.values() for suffix in ("", "_error")]
    return pd.DataFrame(records, columns=[*SERIES_COLUMNS, "role", *FIT_COLUMNS, *names])


def parameters_table(fitted: list[FittedSeries]) -> pd.DataFrame:
    """All coefficients and covariances of the chosen fits and of the paper's form."""
    records = [
        (*one.columns().values(), one.role(fit), p, fit.coefficients[i], q, fit.covariance[i, j])
        for one in fitted
        for fit in one.result.fits
        if one.role(fit) != "drift"
        for i, p in enumerate(fit.powers)
        for j, q in enumerate(fit.powers)
    ]
    names = ["role", "power", "value", "other_power", "covariance"]
    return pd.DataFrame(records, columns=[*SERIES_COLUMNS, *names])
