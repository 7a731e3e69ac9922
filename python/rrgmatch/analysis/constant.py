"""The constant C in b = −C/√J3, measured on every gap that a study has. The stored C is not used.

With a fixed at the cycle sum, −√J3 (gap − a/N) = C/N^(3/2) + higher terms, and only those terms
depend on z and the law. A weighted mean of such series is therefore one more of the same form,
and the usual rule fits it.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from rrgmatch.analysis.fit_tables import fit_columns
from rrgmatch.analysis.fits import series_of
from rrgmatch.analysis.keys import COEFFICIENTS, EXACT, VALUE_COLUMNS, Key, pick, tidy
from rrgmatch.analysis.results import Contents, Results
from rrgmatch.fitting.least_squares import Fit, Series, fit_powers
from rrgmatch.fitting.rule import MIN_P_VALUE, Extrapolation, Form, fit_by_rule
from rrgmatch.model.point import Point
from rrgmatch.model.problems import GAP, MATCHING
from rrgmatch.model.value import Value
from rrgmatch.study.parts import SIZES

_FORM, POWER = Form.of(GAP, fixed=(0, 1)), 1.5


@dataclass(frozen=True)
class Constant:
    """The fit to the mean series, and each series fitted with the same powers and sizes."""

    joint: Extrapolation
    each: dict[Point, Fit]

    @property
    def value(self) -> Value:
        """C, with both errors."""
        return self.joint.coefficient(POWER)

    @property
    def scatter(self) -> Fit:
        """One number fitted to the series' own values of C. Its χ² tests that one fits all."""
        found = [fit.estimate(POWER) for fit in self.each.values()]
        values, errors = np.transpose([(one.value, one.error) for one in found])
        return fit_powers(Series(np.ones(len(found)), values, errors), (0,))

    @property
    def is_universal(self) -> bool:
        """Whether the `scatter` passes that test."""
        return self.scatter.p_value >= MIN_P_VALUE


def gap_keys(contents: Contents) -> list[Key]:
    """Return the gaps at finite z, if there are two or more to compare."""
    keys = pick(contents, source=SIZES, problem=GAP, classic=True)
    keys = [key for key in keys if key.point.z < math.inf]
    return keys if len(keys) > 1 else []


def scaled_gaps(results: Results) -> dict[Point, Series]:
    """Return −√J3 (gap − a/N) for each z and law that the theory covers."""
    scaled = {}
    for key in gap_keys(results.measured):
        a = results.values.expected(key.of(COEFFICIENTS[1]))
        ties = results.values[key.of("three_way_ties").at(problem=MATCHING).by(EXACT)]
        if a.known and ties.known:
            sizes, factor = results.measured[key].items(), -math.sqrt(ties.value)
            scaled[key.point] = series_of({n: (gap - a / n) * factor for n, gap in sizes})
    return scaled


def measure_constant(results: Results) -> Constant:
    """Fit C on the sizes that all the gaps share."""
    scaled, settings = scaled_gaps(results), results.config["fit"]
    shared = set.intersection(*(set(one.sizes) for one in scaled.values())) if scaled else set()
    sizes = np.array(sorted(n for n in shared if n >= settings["min_size"]))
    if len(scaled) < 2 or len(sizes) < _FORM.least_sizes:
        refusal = f"no fit: it needs two gaps that share {_FORM.least_sizes} sizes"
        return Constant(Extrapolation((), refusal=refusal), {})
    scaled = {point: series.at_sizes(sizes) for point, series in scaled.items()}
    weights = np.array(
        [1 / fit_powers(s, _FORM.powers(1)).covariance[0, 0] for s in scaled.values()]
    )
    weights /= weights.sum()
    values, errors = np.transpose([(one.values, one.errors) for one in scaled.values()], (1, 0, 2))
    mean = Series(sizes, weights @ values, np.sqrt(weights**2 @ errors**2))
    joint = fit_by_rule(mean, _FORM, settings["order"])
    if (chosen := joint.chosen) is None:
        return Constant(joint, {})
    each = {p: fit_powers(s.from_size(chosen.min_size), chosen.powers) for p, s in scaled.items()}
    return Constant(joint, each)


def constant_table(results: Results) -> pd.DataFrame:
    """C from each z and law, then from all. The last row's χ² tests that one fits all."""
    constant = measure_constant(results)
    records = [
        point.columns() | vars(Value.of(fit.estimate(POWER))) | fit_columns(fit)
        for point, fit in constant.each.items()
    ]
    records.append({"law": "all"} | vars(constant.value) | fit_columns(constant.joint.chosen))
    if constant.each:
        scatter = fit_columns(constant.scatter)
        records[-1] |= {name: scatter[name] for name in ("chi2", "dof", "chi2_per_dof", "p_value")}
    return tidy(records, ["law", "z", *VALUE_COLUMNS, *fit_columns(None)])
