"""The finite-size corrections and the fits behind them, for reading."""

import math
from typing import Any

import pandas as pd

from rrgmatch.analysis import fits
from rrgmatch.analysis.checks import upsilon_keys
from rrgmatch.analysis.constant import constant_table, gap_keys
from rrgmatch.analysis.keys import (
    ALTERNATING,
    COEFFICIENTS,
    EXACT,
    STEADY,
    Key,
    Values,
    pick,
    point_of,
    rows,
    select,
    value_of,
)
from rrgmatch.analysis.results import Results
from rrgmatch.model.value import Value
from rrgmatch.report import cells
from rrgmatch.report.text_table import TextTable

_OF_HALF_POWER = (fits.CAVITY, *fits.THROUGH_GAP.values(), *fits.TESTS_HALF_POWER)


def beside_prediction(values: Values, key: Key, symbol: str) -> dict[str, str]:
    """Return the cells of a fitted number, its prediction and their distance.

    `symbol` names the number, in TeX.
    """
    return {
        f"${symbol}$, fitted": cells.sampled(values[key]),
        f"${symbol}$, predicted": cells.exact(values.expected(key), 6),
        cells.SIGMAS: cells.sigmas(values.deviation(key)),
    }


def upsilon(results: Results) -> TextTable:
    """The fitted 1/N coefficients beside the cycle sums."""
    values = results.values
    records = (
        cells.where(key.point)
        | {"Method": cells.SOURCES[key.source]}
        | {"$a$": cells.sampled(values[key.of(COEFFICIENTS[1])])}
        | {"Cycle sum": cells.exact(values[key.of("cycle_sum").by(EXACT)], 6)}
        | beside_prediction(values, key, r"\upsilon_z")
        | {r"$\upsilon_z$ is": cells.zero_test(values[key])}
        for key in upsilon_keys(results)
    )
    caption = (
        r"$\upsilon_z$ is the part of $a$, the coefficient of $1/N$, that the exact sum over "
        f"cycles does not explain. {cells.TWO_ERRORS}"
    )
    return TextTable.of(r"The cycle-independent constant $\upsilon_z$", caption, records)


def half_power(results: Results) -> TextTable:
    """The N^(-3/2) coefficient of each problem."""
    records = (
        cells.where(key.point)
        | {"Method": cells.SOURCES[key.source]}
        | beside_prediction(results.values, key, "b")
        | {"$b$ is": cells.zero_test(results.values[key])}
        for key in pick(results.values, quantity=COEFFICIENTS[1.5], source=_OF_HALF_POWER)
        if not key.point.problem.difference and key.point.z < math.inf
    )
    caption = (
        "For assignment and the fractional and loopy problems the term is added to a series in "
        "whole powers, as a test. Fixing the $1/N$ term assumes that its prediction holds."
    )
    return TextTable.of("The $N^{-3/2}$ term", caption, records)


def second_order(results: Results) -> TextTable:
    """The 1/N² coefficient, wherever the theory has one."""
    values, records = results.values, []
    for key in pick(values, quantity=COEFFICIENTS[2], source=fits.CAVITY):
        if values.expected(key).known:
            parts = {"Alternating part": ALTERNATING, "Steady part": STEADY}
            records.append(cells.where(key.point) | beside_prediction(values, key, "c"))
            records[-1] |= {name: cells.sampled(values[key.of(one)]) for name, one in parts.items()}
            records[-1]["Note"] = values.expected(key).note
    caption = (
        "$c$ is for even $N$. Nearly all of it changes sign with the parity of $N$, and the "
        "prediction's error covers the steady rest. Only sizes of both parities tell the two apart."
    )
    return TextTable.of("The fractional problem's next term, $c/N^2$", caption, records)


def fit_quality(row: Any) -> dict[str, str]:
    """Return the cells of a fit's sizes, χ²/dof and p."""
    sizes, fraction = f"{row.min_size:.0f}–{row.max_size:.0f}", f"{row.chi2:.1f}/{row.dof:.0f}"
    parity = {"Times $(-1)^N$": row.alternating_powers, cells.N: f"{sizes} {row.parity}".strip()}
    return parity | {cells.CHI2: fraction, "$p$": f"{row.p_value:.2g}"}


def constant(results: Results) -> TextTable:
    """The constant C from each z and law, and from all together."""
    table = constant_table(results) if gap_keys(results.measured) else pd.DataFrame()
    records = (
        {
            "Law": row.law,
            cells.Z: cells.degree(row.z) * (row.law != "all"),
            "$C$": cells.sampled(value_of(row)),
        }
        | ({} if row.note else {"Powers of $1/N$": row.powers} | fit_quality(row))
        for row in rows(table)
    )
    caption = (
        r"$C = -b\sqrt{J_3}$, where $b$ is fitted to the gap with $a$ fixed at the cycle sum, and "
        "$J_3$ is the density of three-way ties. The stored $C$ is not used. The last row is the "
        r"fit to all, and its $\chi^2$ tests that one constant fits them all."
    )
    return TextTable.of("The constant $C$", caption, records)


def chosen_fits(results: Results) -> TextTable:
    """The form, range and quality of each fit that gives a quoted number."""
    records = (
        cells.where(point_of(row))
        | {"Variant": row.method, "Powers of $1/N$": row.note or str(row.powers)}
        | ({} if row.note else fit_quality(row))
        for row in rows(select(results.table("coefficients"), power=2))
    )
    caption = f"The fit chosen for each series and variant. {cells.COMPLETE_MEANING}"
    return TextTable.of("The chosen fits", caption, records)


def drift(results: Results) -> TextTable:
    """How a fit that stops at 1/N² moves as the smallest sizes are dropped."""
    table, records = select(results.table("fits"), method=fits.CAVITY), []
    table = table[table["powers"].astype(str).str.endswith(" 2")]
    table = table[table["alternating_powers"].isin(["", "2"])]
    for row, named in zip(rows(table), table.to_dict("records"), strict=True):
        records.append(cells.where(point_of(row)) | fit_quality(row))
        for power, title in ((1, "$1/N$"), (1.5, "$N^{-3/2}$"), (2, "$1/N^2$")):
            name = COEFFICIENTS[power]
            records[-1][title] = cells.sampled(Value(named[name], named[f"{name}_error"]))
    caption = (
        "The series cut at $1/N^2$, with the limit fixed, as the smallest sizes are dropped. "
        "Errors are statistical, and mean nothing where $p$ is small."
    )
    return TextTable.of("Drift of the shortest series", caption, records)
