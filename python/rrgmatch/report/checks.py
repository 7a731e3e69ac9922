"""Sampled numbers against exact ones, for reading."""

from collections import Counter
from collections.abc import Iterable

from rrgmatch.analysis.checks import Agreement, Check, complete_checks, cycle_checks, limit_checks
from rrgmatch.analysis.keys import Key, pick
from rrgmatch.analysis.results import Results
from rrgmatch.model.observables import COST, CYCLE_TERM, OBSERVABLES
from rrgmatch.model.value import Value
from rrgmatch.report import cells
from rrgmatch.report.text_table import TextTable
from rrgmatch.study.parts import OPTIMA


def agreement(checks: Iterable[Check]) -> str:
    """Sum up the deviations of costs, or of cycle terms, from the exact values in one sentence."""
    # A χ² needs independent numbers. Those of self-loops come from the same run as a cost.
    if not (found := Agreement(checks).only(quantity=(COST.name, CYCLE_TERM.name))):
        return ""
    parts = "; ".join(
        f"by {cells.SOURCES[source]}, {cells.chi2_test(found.only(source=source))}"
        for source in dict.fromkeys(check.key.source for check in found)
    )
    title = OBSERVABLES[found[0].key.quantity].title
    return f"{cells.CHI2} of the {title}s against the exact ones: {parts}."


def _compared(check: Check, decimals: int) -> dict[str, str]:
    sampled, exact = cells.sampled(check.sampled), cells.exact(check.exact, decimals)
    return {"Sampled": sampled, "Exact": exact, cells.SIGMAS: cells.sigmas(check.sigmas)}


def cycle_terms(results: Results) -> TextTable:
    """Each sampled cycle term."""
    checks = cycle_checks(results)
    records = (
        cells.where(c.key.point) | {"Method": cells.SOURCES[c.key.source]} | _compared(c, 7)
        for c in checks
    )
    caption = f"{cells.CYCLE_TERM_MEANING} {agreement(checks)}"
    return TextTable.of("Cycle terms", caption, records)


def limits(results: Results) -> TextTable:
    """The limiting costs against z."""
    checks = list(limit_checks(results))
    records = (
        cells.where(c.key.point)
        | {"Quantity": OBSERVABLES[c.key.quantity].title, "Method": cells.SOURCES[c.key.source]}
        | {"Size": str(c.n)}
        | _compared(c, 9)
        for c in checks
    )
    caption = (
        "The size is that of the population or of the graph. A graph's cost is given less its "
        f"predicted $1/N$ term. {agreement(checks)}"
    )
    return TextTable.of(r"The limit $N \to \infty$", caption, records)


def complete_costs(results: Results) -> TextTable:
    """The cost on complete graphs, size by size."""
    records = (
        cells.where(c.key.point)
        | {cells.Z: "", cells.N: str(c.n), "To order $1/N$": cells.exact(c.theory_part, 6)}
        | _compared(c, 6)
        for c in complete_checks(results)
    )
    caption = (
        r"Here $z = N - 1$, or $N/2$ for assignment. $\sigma$ is the distance from the exact "
        "formula, where one is known, in units of the error."
    )
    return TextTable.of("Complete graphs", caption, records)


def single_optima(results: Results) -> TextTable:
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
            | {r"$N = \infty$, theory": cells.exact(values.expected(key), 5)}
        )
    caption = "Measured on single optimal solutions. tables/estimates.csv has the whole histograms."
    return TextTable.of("Single optima", caption, records)
