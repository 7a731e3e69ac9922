"""What was measured on single optima, for reading."""

from collections import Counter

from rrgmatch.analysis.keys import Key, pick
from rrgmatch.analysis.results import Results
from rrgmatch.model.observables import OBSERVABLES
from rrgmatch.model.value import Value
from rrgmatch.report import cells
from rrgmatch.report.text_table import TextTable
from rrgmatch.study.parts import OPTIMA


def observables(results: Results) -> TextTable:
    """Each observable at each size, and in the limit. Of a histogram, only the first bins."""
    values, keys = results.values, pick(results.measured, source=OPTIMA)
    sizes = sorted({n for key in keys for n in results.measured[key]})
    records, bins = [], Counter[Key]()
    for key in keys:
        observable, measured = OBSERVABLES[key.quantity], results.measured[key]
        title = observable.title
        if axis := observable.axis:
            bins[key.whole()] += 1
            if bins[key.whole()] > axis.most_in_report:
                continue
            title += f", ${axis.latex} = {getattr(key.point, axis.field):g}$"
        records.append(
            {"Quantity": title, **cells.where(key.whole().point)}
            | {f"$N = {n}$": cells.sampled(measured.get(n, Value())) for n in sizes}
            | {r"$N \to \infty$, fitted": cells.sampled(values[key])}
            | {r"$N = \infty$, exact": cells.exact(values.expected(key), 5)}
        )
    caption = "Measured on single optimal solutions. tables/estimates.csv has the whole histograms."
    return TextTable.of("Single optima", caption, records)
