"""A histogram measured on single optima, at each size, beside its limit."""

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from rrgmatch.analysis.keys import Key, pick
from rrgmatch.analysis.results import Results
from rrgmatch.model.observables import OBSERVABLES
from rrgmatch.report.figures import style


def histogram(ax: Axes, results: Results, subject: Key) -> None:
    """The subject's quantity against its argument: a mark for each N, and the exact values."""
    observable = OBSERVABLES[subject.quantity]
    bins = {
        key.point.length or key.point.argument: key
        for key in pick(results.measured, quantity=subject.quantity)
        if key.whole() == subject
    }
    sizes = sorted({n for key in bins.values() for n in results.measured[key]})
    for k, n in enumerate(sizes):
        found = {x: own[n] for x, key in bins.items() if n in (own := results.measured[key])}
        style.points(ax, found, style.nth_mark(k, k), f"$N={n}$")
    exact = {x: one.value for x, key in bins.items() if (one := results.values.expected(key)).known}
    if exact:
        ax.plot(list(exact), list(exact.values()), color=style.BLUE, label=r"exact, $N=\infty$")
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=all(x % 1 == 0 for x in bins)))
    ax.set_ylim(bottom=0)
    assert observable.axis is not None
    style.finish(ax, f"${observable.axis.latex}$", f"${observable.latex}$")
    style.title(ax, subject.point)
