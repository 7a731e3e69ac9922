"""Sampled less predicted numbers, for graphs that are not regular and for penalties."""

from collections.abc import Mapping

from matplotlib.axes import Axes

from rrgmatch.analysis.checks import limit_checks
from rrgmatch.analysis.fits import quoted
from rrgmatch.analysis.keys import COEFFICIENTS, Key, pick
from rrgmatch.analysis.results import Results
from rrgmatch.model.observables import COST
from rrgmatch.model.value import Value
from rrgmatch.report.figures import style
from rrgmatch.study.parts import POPULATION, SIZES


def corrections(ax: Axes, results: Results, subject: Key) -> None:
    """The fitted 1/N coefficient of each series, less its prediction."""
    values, series = results.values, pick(results.measured, source=SIZES, classic=False)
    keys = [quoted(values, key.of(COEFFICIENTS[1])) for key in series]
    _deviations(ax, {key: values[key] - values.expected(key) for key in keys}, "a")


def limits(ax: Axes, results: Results, subject: Key) -> None:
    """The cost from each population or large graph, less the exact one."""
    found = {check.key: check.sampled - check.exact for check in limit_checks(results)}
    keys = pick(found, quantity=COST.name, classic=False)
    _deviations(ax, {key: found[key] for key in keys}, "E")


def _deviations(ax: Axes, found: Mapping[Key, Value], symbol: str) -> None:
    """Give each point a row, with its name written above its marks."""
    points = sorted({key.point for key in found})
    one_law = len({point.law for point in points}) == 1
    for row, point in enumerate(reversed(points)):
        known = {key: one for key, one in found.items() if key.point == point and one.known}
        name = style.describe(point, law=not one_law) + ": no comparison" * (not known)
        ax.text(0.02, row + 0.35, name, fontsize=6, va="center", transform=ax.get_yaxis_transform())
        for k, (key, one) in enumerate(known.items()):
            mark = style.CAVITY if key.source == POPULATION else style.GRAPHS
            ax.errorbar(one.value, row - 0.2 * k, xerr=one.error, elinewidth=0.6, **mark)
    ax.axvline(0, color=style.BLUE, linewidth=0.7, alpha=0.6, zorder=0)
    reach = max(map(abs, ax.get_xlim()))
    ax.set(xlim=(-reach, reach), ylim=(-0.5, len(points) - 0.2), yticks=[])
    ax.locator_params(axis="x", nbins=5)
    ax.set_xlabel(f"${symbol}$ from sampling, less ${symbol}$ from the theory")
    if one_law:
        style.title(ax, points[0], law_only=True)
