"""The finite-size corrections and the fits behind them, for reading."""

import math
from typing import Any

import pandas as pd

from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.reading import numbers
from rrgmatch.study.outputs.reading.display import Display
from rrgmatch.study.outputs.reading.labels import GAP_MEANING, METHODS, TITLES, TWO_ERRORS
from rrgmatch.study.outputs.values import COEFFICIENTS, Key, Value, key_of, rows, select, value_of

ASSUMING_CYCLE_SUMS = ("gap_plus_fmp_cycles", "half_power_cycles")
_HALF_POWER_METHODS = ("cavity", "gap_plus_fmp", "half_power", *ASSUMING_CYCLE_SUMS)
_ORDER = list(TITLES)


def _in_order(table: pd.DataFrame) -> list[Any]:
    return sorted(rows(table), key=lambda row: (row.law, row.z, _ORDER.index(row.problem)))


def _names(row: Any) -> list[str]:
    return [row.law, numbers.degree(row.z), TITLES[row.problem]]


def upsilon(study: StudyFolder) -> Display:
    """The fitted 1/N coefficients beside the cycle sums."""
    body = [
        [
            *_names(row),
            METHODS[row.method],
            numbers.sampled(Value(row.coefficient, row.statistical, row.fit_range, row.note)),
            numbers.exact(row.cycle_sum, 6),
            numbers.sampled(value_of(row)),
            numbers.sigmas(row.sigmas),
            numbers.zero_test(value_of(row)),
        ]
        for row in _in_order(study.table("upsilon"))
    ]
    caption = f"υ_z is the fitted 1/N coefficient less the exact cycle sum. {TWO_ERRORS} "
    header = ["Law", "z", "Problem", "Method", "1/N coefficient", "Cycle sum", "υ_z", "σ", "υ_z is"]
    title = "The cycle-independent constant υ_z"
    return Display(title, caption + GAP_MEANING, header, body).without_single_law()


def half_power(study: StudyFolder, only: tuple[str, ...] = _HALF_POWER_METHODS) -> Display:
    """The N^(-3/2) coefficient of each problem, by the given methods."""
    table = select(study.table("values"), quantity=COEFFICIENTS[1.5])
    table = table[table["method"].isin(only) & table["problem"].ne("gap")]
    body = [
        [
            *_names(row),
            METHODS[row.method],
            numbers.sampled(value := study.values[key_of(row)]),
            numbers.sigmas(value.sigmas),
            numbers.zero_test(value),
        ]
        for row in _in_order(table[table["z"] < math.inf])
    ]
    caption = (
        "For assignment and the fractional and loopy problems the term is added to a series in "
        "whole powers, as a test. Fixing the 1/N term at the cycle sum assumes υ_z = 0, or for "
        "the gap that matching and the fractional problem share one υ_z."
    )
    header = ["Law", "z", "Problem", "Method", "Coefficient", "σ", "It is"]
    return Display("The N^(−3/2) term", caption, header, body).without_single_law()


def fit_quality(row: Any) -> list[str]:
    """Return a fit's sizes, χ²/dof and p."""
    fraction = f"{row.chi2:.1f}/{row.dof:.0f}"
    return [f"{row.min_size:.0f}–{row.max_size:.0f}", fraction, f"{row.p_value:.2g}"]


def chosen_fits(study: StudyFolder) -> Display:
    """The form, range and quality of each fit that gives a quoted number."""
    body = []
    for row in _in_order(select(study.table("coefficients"), power=2)):
        quality = [row.note, "", "", ""] if row.note else [row.powers, *fit_quality(row)]
        body.append([*_names(row), row.method, *quality])
    caption = "The fit chosen for each series and variant. z = ∞ stands for complete graphs."
    header = ["Law", "z", "Problem", "Variant", "Powers of 1/N", "N", "χ²/dof", "p"]
    return Display("The chosen fits", caption, header, body).without_single_law()


def drift(study: StudyFolder) -> Display:
    """The paper's form of fit as the smallest sizes are dropped."""
    table = select(study.table("fits"), method="cavity")
    table = table[table["powers"].astype(str).str.endswith(" 2")]
    names = [COEFFICIENTS[power] for power in (1, 1.5, 2)]
    cells = {
        f"cell{k}": [
            numbers.sampled(Value(*pair))
            for pair in zip(table[name], table[f"{name}_error"], strict=True)
        ]
        for k, name in enumerate(names)
    }
    body = [
        [*_names(row), *fit_quality(row), row.cell0, row.cell1, row.cell2]
        for row in _in_order(table.assign(**cells))
    ]
    caption = (
        "The paper's truncation at 1/N², with the limit fixed, as the smallest sizes are dropped. "
        "Errors are statistical, and mean nothing where p is small."
    )
    header = ["Law", "z", "Problem", "N", "χ²/dof", "p", "1/N", "N^(−3/2)", "1/N²"]
    return Display("Drift of the paper's form", caption, header, body).without_single_law()


def complete_coefficients(study: StudyFolder) -> Display:
    """The 1/N coefficient on complete graphs, fitted and predicted."""
    body = []
    for row in _in_order(select(study.table("coefficients"), z=math.inf, power=1)):
        fitted, predicted = value_of(row), study.values[Key("coefficient_1", row.problem, row.law)]
        cells = [numbers.sampled(fitted), numbers.exact(predicted)]
        body.append(
            [row.law, TITLES[row.problem], *cells, numbers.sigmas((fitted - predicted).sigmas)]
        )
    caption = f"z = N − 1, or N/2 for assignment, with the limit fixed at ζ(2)/2. {TWO_ERRORS}"
    header = ["Law", "Problem", "Fitted", "Predicted", "σ"]
    return Display("Complete graphs: 1/N coefficient", caption, header, body).without_single_law()
