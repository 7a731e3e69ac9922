"""The numbers and tables of the results page. Its sentences are in results.md.j2."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from rrgmatch.analysis.checks import Agreement, Check
from rrgmatch.analysis.constant import gap_keys, measure_constant
from rrgmatch.analysis.fits import CYCLES, series_of
from rrgmatch.analysis.half_cycles import cutoff_ratios
from rrgmatch.analysis.keys import COEFFICIENTS, STEADY, Key, Values, select
from rrgmatch.analysis.results import Results
from rrgmatch.fitting.least_squares import Fit, fit_powers
from rrgmatch.fitting.rule import MIN_P_VALUE
from rrgmatch.model.point import Point
from rrgmatch.model.problems import FRACTIONAL
from rrgmatch.model.value import Value
from rrgmatch.paper import best_values, text_tables
from rrgmatch.paper.comparison import DISAGREES, comparison_table
from rrgmatch.paper.published import PAPER_DEGREES, PAPER_LAW, published_numbers
from rrgmatch.report import cells
from rrgmatch.report.text_table import TextTable
from rrgmatch.study.parts import SIZES


def answers(results: Results, tests: Mapping[str, Agreement]) -> dict[str, Any]:
    """Return the template's variables, given the `tests` of the predictions."""
    values, ratios = results.values, cutoff_ratios(results)
    entries = list(best_values.entries(values))
    others = [row for row in published_numbers() if row not in (one.paper for one in entries)]
    disagreements = select(comparison_table(results, others), verdict=DISAGREES)
    disagreements = disagreements.drop_duplicates(["paper", "sigmas"])  # it states some twice
    slopes = (values[key.of(COEFFICIENTS[1.5]).by(CYCLES)] for key in gap_keys(results.measured))
    upsilons = tests["assignment"] + tests["fractional"] + tests["loopy"]
    of_paper = tests["fractional"].only(law=PAPER_LAW, z=PAPER_DEGREES)
    key = Key("cutoff", Point(FRACTIONAL, PAPER_LAW))
    return {
        "upsilon_table": _upsilon_table(upsilons),
        "vanishing": Agreement(filter(_density_starts_at_zero, tests["fractional"])),
        "short_series": {one.key.point.z: _short_series(results, one.key) for one in of_paper},
        "parity_table": _parity_table(values, tests["parity"]),
        "constant": measure_constant(results),
        "slopes": sorted(b.value for b in slopes if b.known),
        "cutoff": Agreement(Check(key, 0, own[math.inf], Value(1, 0)) for own in ratios.values()),
        "cutoff_table": _cutoff_table(ratios),
        "entries": entries,
        "table1": best_values.entries_table(entries),
        "disagreements": text_tables.comparison(disagreements, verdicts=False),
    }


def _short_series(results: Results, key: Key) -> Fit | None:
    """Fit a/N + c/N² to even sizes as the paper does, on the longest range that passes χ²."""
    cost = key.of(COEFFICIENTS[0]).by(SIZES)
    even, _ = series_of(results.measured[cost]).by_parity()
    excess = even.without({0: results.values.expected(cost).value})
    fits = (fit_powers(excess.from_size(start), (1, 2)) for start in excess.sizes[:-2])
    return next((fit for fit in fits if fit.p_value >= MIN_P_VALUE), None)


def _density_starts_at_zero(check: Check) -> bool:
    law = check.key.point.law
    return bool(law.density(law.span[0]) == 0)


def _upsilon_table(checks: Iterable[Check]) -> TextTable:
    """The fitted υ_z, with a row for each problem and law and a column for each z."""
    records: dict[tuple[str, str], dict[str, str]] = {}
    for check in checks:
        point = check.key.point
        names = {"Problem": point.problem.title, "Law": point.law.name}
        row = records.setdefault((point.problem.name, point.law.name), names)
        row[f"$z = {point.z}$"] = cells.sampled(check.sampled)
    return TextTable.of("", "", records.values())


def _parity_table(values: Values, checks: Iterable[Check]) -> TextTable:
    """The coefficient of (−1)^N/N², and the part of c that is the same for even and odd N."""
    records = (
        {"Law": key.point.law.name, cells.Z: str(key.point.z), "$d$, fitted": cells.sampled(fitted)}
        | {"$d$, predicted": cells.exact(predicted, 3)}
        | {"$c_0$, with $a$ fixed": cells.sampled(values[key.of(STEADY).by(CYCLES)])}
        for key, _, fitted, predicted, *_ in checks
    )
    return TextTable.of("", "", records)


def _cutoff_table(ratios: dict[int, dict[float, Value]]) -> TextTable:
    """Lay out `cutoff_ratios`, with a row for each N."""
    records = (
        {cells.N: cells.degree(n)}
        | {rf"${k - 1} < x \le {k}$": str(own.get(n, "")) for k, own in ratios.items()}
        for n in sorted({n for own in ratios.values() for n in own})
    )
    return TextTable.of("", "", records)
