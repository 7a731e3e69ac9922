"""The paper's two tables and the comparison with it, for reading."""

from collections import Counter
from typing import Any

from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.published import published_table
from rrgmatch.study.outputs.reading import numbers
from rrgmatch.study.outputs.reading.display import Cell, Display
from rrgmatch.study.outputs.reading.labels import GAP_MEANING, METHODS, SYMBOLS, TITLES, TWO_ERRORS
from rrgmatch.study.outputs.tables.comparison import VERDICTS
from rrgmatch.study.outputs.tables.paper_tables import TABLE1_ROWS
from rrgmatch.study.outputs.values import EXACT, PAPER_LAW, Key, rows, value_of

TABLE2_COLUMNS = (("mp", 3), ("mp", 4), ("fmp", 3), ("lmp", 3))


def table1(study: StudyFolder) -> Display:
    """The limiting cost and its finite-size corrections."""
    published, degrees = published_table("Table 1"), sorted(set(study.table("table1")["z"]))
    body: list[list[Cell]] = []
    for law in study.laws:
        for problem, quantity, method in TABLE1_ROWS:
            body.append([law, TITLES[problem], SYMBOLS[quantity], METHODS[method]])
            for key in (Key(quantity, problem, law, z, method=method) for z in degrees):
                value = study.values[key]
                ours = numbers.exact(value, 9) if method == EXACT else numbers.sampled(value)
                body[-1] += [ours, published[key].text if key in published else numbers.NOTHING]
    columns = [name for z in degrees for name in (f"z = {z:g}", "paper")]
    caption = (
        f"{TWO_ERRORS} The exact limit of matching is also that of assignment and of the "
        f"fractional problem. {GAP_MEANING} 'No fit' means that the data support none."
    )
    header = ["Law", "Problem", "Quantity", "Method", *columns]
    return Display("Table 1: average optimal cost", caption, header, body).without_single_law()


def table2(study: StudyFolder) -> Display:
    """The exact cycle terms."""
    published, body = published_table("Table 2"), []
    for law in study.laws:
        for length in range(3, 16):
            body.append([law, str(length)])
            for key in (Key("cycle_term", name, law, z, length) for name, z in TABLE2_COLUMNS):
                paper = published[key].text if key in published else numbers.NOTHING
                body[-1] += [numbers.exact(study.values[key]), paper]
        body.append([law, "all"])
        for name, z in TABLE2_COLUMNS:
            body[-1] += [numbers.exact(study.values[Key("cycle_sum", name, law, z)]), ""]
    columns = [cell for name, z in TABLE2_COLUMNS for cell in (f"{TITLES[name]}, z = {z}", "paper")]
    caption = (
        "What the cycles of length ℓ add to the coefficient of 1/N, computed without sampling. "
        "The last row is the sum over all lengths."
    )
    header = ["Law", "ℓ", *columns]
    return Display("Table 2: cycle terms", caption, header, body).without_single_law()


def verdict_counts(study: StudyFolder) -> str:
    """Count the verdicts of comparison.csv, in a sentence."""
    counts = Counter(study.table("comparison")["verdict"])
    parts = ", ".join(f"{verdict} {counts[verdict]}" for verdict in VERDICTS if counts[verdict])
    return f"Of {counts.total()} numbers that the paper states: {parts}."


def comparison(study: StudyFolder, only: str = "") -> Display:
    """Every number that the paper states, or those with one verdict."""
    table = study.table("comparison")
    body = [_comparison_row(row) for row in rows(table) if only in ("", row.verdict)]
    caption = (
        f"{verdict_counts(study)} The deviation is ours less the paper's, over both errors in "
        "quadrature. Tension is beyond 2σ and disagreement beyond 3σ."
    )
    header = ["Where", "Statement", "Paper", "Ours", "Method", "σ", "Verdict"]
    return Display("Comparison with the paper", caption, header, body)


def _comparison_row(row: Any) -> list[str]:
    value, closed_form = value_of(row), row.paper_error == 0 and len(row.paper) > 10
    return [
        row.where,
        row.statement,
        numbers.exact(row.paper_value, 8) if closed_form else row.paper,
        numbers.exact(value, 8) if row.method == EXACT else numbers.sampled(value),
        METHODS[row.method] + ("" if row.law == PAPER_LAW else f", {row.law} law"),
        numbers.sigmas(row.sigmas),
        row.verdict,
    ]
