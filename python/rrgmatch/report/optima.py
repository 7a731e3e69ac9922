"""What was measured on single optima, for reading."""

from rrgmatch.analysis.keys import pick
from rrgmatch.analysis.results import Results
from rrgmatch.model.observables import OBSERVABLES
from rrgmatch.report import cells
from rrgmatch.report.text_table import TextTable
from rrgmatch.study.parts import OPTIMA

_LONGEST_SHOWN = 7


def observables(results: Results) -> TextTable:
    """Each observable at each size, and in the limit."""
    values, keys = results.values, pick(results.measured, source=OPTIMA)
    sizes = sorted({n for key in keys for n in results.measured[key]})
    records = (
        {"Quantity": OBSERVABLES[key.quantity].title, **cells.where(key.point)}
        | {f"$N = {n}$": str(results.measured[key].get(n, "")) for n in sizes}
        | {r"$N \to \infty$, fitted": cells.sampled(values[key])}
        | {r"$N = \infty$, exact": cells.exact(values.expected(key), 5)}
        for key in keys
        if key.point.length <= _LONGEST_SHOWN
    )
    caption = "Measured on single optimal solutions. tables/estimates.csv has the longer cycles."
    return TextTable.of("Half-occupied cycles and the variance of the cost", caption, records)
