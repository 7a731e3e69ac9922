"""The paper's two tables, its limits and the comparison with it, for reading."""

import math
from collections import Counter

import pandas as pd

from rrgmatch.analysis.keys import EXACT, Key, pick, rows, value_of
from rrgmatch.analysis.results import Results
from rrgmatch.model.observables import OBSERVABLES
from rrgmatch.model.point import Point
from rrgmatch.model.problems import FRACTIONAL, LOOPY, MATCHING
from rrgmatch.paper import coverage, tables
from rrgmatch.paper.comparison import VERDICTS
from rrgmatch.paper.published import PAPER_DEGREES, PAPER_LAW, published_numbers, published_table
from rrgmatch.report import cells, formulas
from rrgmatch.report.text_table import TextTable

_TABLE2_COLUMNS = ((MATCHING, 3), (MATCHING, 4), (FRACTIONAL, 3), (LOOPY, 3))


def _published(where: str, key: Key) -> str:
    return row.text if (row := published_table(where).get(key)) else ""


def table1(results: Results) -> TextTable:
    """The limiting cost and its finite-size corrections."""
    values = results.values
    records = [
        {**cells.where(key.point), "Quantity": cells.SYMBOLS[key.quantity]}
        | {"Method": cells.SOURCES[key.source], "Measured": cells.sampled(values[key])}
        | {"Best": cells.exact(values[best := tables.best(values, key)], 8)}
        | {"Best is": cells.SOURCES[best.source], cells.SIGMAS: cells.sigmas(values.deviation(key))}
        | {"Paper": _published("Table 1", key)}
        for key in tables.table1_keys(results)
        if key.source != EXACT
    ]
    caption = (
        f"$E_z^{{(p)}}$ is the coefficient of $N^{{-p}}$. {cells.TWO_ERRORS} The best value is the "
        r"theory's, or a fit with $a$ fixed if that is sharper. $\sigma$ is the measured value's "
        f"distance from the theory, in errors. {cells.GAP_MEANING}"
    )
    return TextTable.of("Table 1: average optimal cost", caption, records)


def table2(results: Results) -> TextTable:
    """The exact cycle terms."""
    records = []
    for law in coverage.cycle_laws(results.measured):
        for length in (*range(3, 16), 0):
            records.append({"Law": law.name, cells.LENGTH: str(length or "all")})
            for problem, z in _TABLE2_COLUMNS:
                key = Key(
                    "cycle_term" if length else "cycle_sum", Point.of(problem, law, z, 0, length)
                )
                records[-1][f"{problem.title}, $z = {z}$"] = cells.exact(results.values[key])
                records[-1][f"paper, {problem.title}, $z = {z}$"] = _published("Table 2", key)
    caption = (
        f"{cells.CYCLE_TERM_MEANING} They are computed without sampling. The last row is the sum "
        "over all lengths."
    )
    return TextTable.of("Table 2: cycle terms", caption, records)


def tails(results: Results) -> TextTable:
    """How the cycle terms fall with the length."""
    columns = {
        "$A$": ("odd_tail_amplitude", MATCHING),
        "$r$, fractional and even": ("decay_rate", FRACTIONAL),
        "$r$, loopy": ("decay_rate", LOOPY),
    }
    records = (
        {"Law": law.name, cells.Z: str(z)}
        | {
            title: cells.exact(results.values[Key(quantity, Point.of(problem, law, z))], 5)
            for title, (quantity, problem) in columns.items()
        }
        for law in coverage.cycle_laws(results.measured)
        for z in PAPER_DEGREES
    )
    caption = r"Matching's odd terms tend to $A/\ell^2$. All others fall in size as $r^\ell$."
    return TextTable.of("Long cycles", caption, records)


def expansions(results: Results) -> TextTable:
    """The coefficients of the expansion in 1/z."""
    values, law = results.values, coverage.panel_law(results.measured)
    orders = {r"$z = \infty$": "", "$1/z$": "_1/z", "$1/z^2$": "_1/z^2"}
    records = (
        {"Law": law.name, "Quantity": OBSERVABLES[name].title, "Problem": problem.title}
        | {
            t: cells.exact(values[Key(name + order, Point(problem, law))], 6)
            for t, order in orders.items()
        }
        for name, problem in coverage.EXPANDED
        if Key(f"{name}_1/z^2", Point(problem, law)) in values
    )
    return TextTable.of(
        "Expansion in $1/z$", "From the cavity equation, without sampling.", records
    )


def odd_limits(results: Results) -> TextTable:
    """The approach of the odd terms to those of the complete graph."""
    values, law, records = results.values, coverage.panel_law(results.measured), []
    for integral in pick(values, quantity="cycle_integral"):
        term, length = integral.of("cycle_term").at(law=law), integral.point.length
        found = {
            f"$z$ = {cells.degree(z)}": values[term.at(z=z)] for z in (3, 5, 15, 100, math.inf)
        }
        found |= {r"$2I_\ell/\ell$": values[integral] * (2 / length), r"$I_\ell$": values[integral]}
        records.append({"Law": law.name, cells.LENGTH: str(length)})
        records[-1] |= {title: cells.exact(value) for title, value in found.items()}
    caption = r"The integrals $I_\ell$ of the complete graph are computed independently."
    return TextTable.of(r"Matching's odd terms as $z \to \infty$", caption, records)


def verdict_counts(compared: pd.DataFrame) -> str:
    """Count the verdicts of a `comparison_table` in a sentence, or return "" if there are none."""
    counts = Counter(compared["verdict"])
    parts = ", ".join(f"{verdict} {counts[verdict]}" for verdict in VERDICTS if counts[verdict])
    return parts and f"Of {counts.total()} numbers that the paper states about these: {parts}."


def comparison(compared: pd.DataFrame, verdicts: bool = True) -> TextTable:
    """The rows of a `comparison_table`."""
    typeset = {formulas.plain(row.statement): row.statement for row in published_numbers()}
    records = (
        {"Where": row.where, "Statement": typeset[row.statement]}
        | {"Paper": cells.exact(row.paper_value, 8) if len(row.paper) > 15 else row.paper}
        | {"Ours": cells.exact(value_of(row), 8)}
        | {"Method": cells.SOURCES[row.method] + f", {row.law} law" * (row.law != PAPER_LAW.name)}
        | {cells.SIGMAS: cells.sigmas(row.sigmas), "Verdict": row.verdict * verdicts}
        for row in rows(compared)
    )
    caption = (
        f"{verdict_counts(compared)} The deviation is ours less the paper's, over both errors in "
        r"quadrature. Tension is beyond $2\sigma$ and disagreement beyond $3\sigma$."
    )
    return TextTable.of("Comparison with the paper", caption, records)
