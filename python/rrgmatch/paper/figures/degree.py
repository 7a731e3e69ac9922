"""The panels that show how things depend on z: Figures 1a, 2a, 4a, 4b, 4d and 5."""

import math

from matplotlib.axes import Axes

from rrgmatch.analysis.keys import EXACT, Key, rows, select
from rrgmatch.analysis.results import Results
from rrgmatch.model.value import Value
from rrgmatch.paper.published import PAPER_LAW
from rrgmatch.report import cells
from rrgmatch.report.figures import style
from rrgmatch.report.figures.degree import against_inverse_z, limit
from rrgmatch.report.figures.scaling import CORRECTION, prediction, with_fit
from rrgmatch.study.parts import POPULATION, SIZES, SWAPS

_REACH, _MOST_POINTS = 3.5, 36


def cost(ax: Axes, results: Results, subject: Key) -> None:
    """Figure 1a: matching's limiting cost against 1/z."""
    ax.axhline(
        results.values[subject].value, color=style.GREY, linestyle=":", label=r"$\zeta(2)/2$"
    )
    limit(ax, results, subject)


def odd_terms(ax: Axes, results: Results, subject: Key) -> None:
    """Figure 2a: matching's short odd cycle terms against 1/z."""
    values, small = results.values, style.inset(ax, (0.13, 0.62, 0.36, 0.34), "", "")
    for length in (3, 5):
        term = subject.at(length=length)
        integral = 2 / length * values[term.of("cycle_integral").at(law=PAPER_LAW)].value
        for axes in (ax, small):
            against_inverse_z(axes, results, term, labelled=length == 3)
            label = r"$2I_\ell/\ell$" if length == 5 else ""
            axes.plot(
                0, integral, "D", color=style.PALETTE[1], clip_on=False, zorder=4, label=label
            )
        height = values[term.at(z=5)].value
        ax.annotate(rf"$\ell={length}$", (0.2, height), (-24, 5), textcoords="offset points")
    small.set(xlim=(0, 0.11), ylim=(0, 1.15 * values[subject.at(z=7, length=3)].value))
    ax.set_ylim(0, 1.6 * values[subject.at(z=3, length=3)].value)
    style.finish(ax, "$1/z$", r"$\bar n_\ell(z)\,\phi_\ell(z)$")
    ax.legend(loc="upper right", handlelength=1, handletextpad=0.4, borderaxespad=0.3)
    style.title(ax, subject.point, law_only=True)


def loopy_cost(ax: Axes, results: Results, subject: Key) -> None:
    """Figure 4a: the loopy problem's cost."""
    limit(ax, results, subject)
    ax.legend(loc="lower left")
    if (series := subject.at(z=3).by(SIZES)) in results.measured:
        low, high = ax.get_ylim()
        ax.set_ylim(low, high + 0.2 * (high - low))
        small = style.inset(ax, (0.64, 0.64, 0.33, 0.32), "$1/N$", CORRECTION.replace("_z", "_3"))
        with_fit(small, results, series, 1, style.GRAPHS)
        prediction(small, results, series, 1)


def self_loops(ax: Axes, results: Results, subject: Key) -> None:
    """Figure 4b: the cost and the probability of a self-loop against 1/z."""
    small = style.inset(ax, (0.62, 0.14, 0.35, 0.34), "$1/z$", "$p_s(z)$")
    for axes, key in ((ax, subject), (small, subject.of("self_loop_probability"))):
        against_inverse_z(axes, results, key)
        slope = results.values[key.of(f"{key.quantity}_1/z")].value
        axes.set_ylim(0, 1.1 * axes.get_ylim()[1])
        axes.plot([0, 0.14], [0, 0.14 * slope], ":", color=style.GREY, label="order $1/z$")
    for line in small.lines:
        line.set_markersize(2.5)
    style.finish(ax, "$1/z$", r"$\phi^{\mathrm{L}}_1(z)$", "upper left")
    style.title(ax, subject.point, law_only=True)


def loopy_triangle(ax: Axes, results: Results, subject: Key) -> None:
    """Figure 4d: the loopy problem's triangle term against z."""
    term = subject.at(length=3)
    exact = {z: value for z, value in results.values.along(term, "z").items() if z < math.inf}
    style.smooth_line(ax, exact, "exact")
    for source, mark in ((POPULATION, style.CAVITY), (SWAPS, style.GRAPHS)):
        style.points(ax, results.values.along(term.by(source), "z"), mark, cells.SOURCES[source])
    ax.set(xlim=(0, 31), ylim=(0, 1.3 * max(value.value for value in exact.values())))
    style.finish(ax, "$z$", r"$\bar n_3(z)\,\phi^{\mathrm{L}}_3(z)$", "upper right")
    style.title(ax, subject.point, law_only=True)


def field_correction(ax: Axes, results: Results, subject: Key) -> None:
    """Figure 5: the correction in 1/z to the field's density, at up to three z and in the limit."""
    table = select(results.table("field_corrections"), problem=subject.point.problem.name)
    table = table[table["h"].abs() <= _REACH]
    sampled = select(table, method=POPULATION)
    degrees = sorted(set(sampled["z"]))
    shown = sorted({degrees[0], degrees[len(degrees) // 4], degrees[-1]})
    for z, color in zip(shown, style.PALETTE[1:], strict=False):
        exact, bins = select(table, method=EXACT, z=z), select(sampled, z=z)
        ax.plot(exact["h"], exact["value"], color=color, linewidth=0.7, label=f"$z={z:g}$")
        bins = bins.iloc[:: max(1, round(len(bins) / _MOST_POINTS))]
        mark = style.CAVITY | {"color": color, "markersize": 2.8}
        style.points(ax, {row.h: Value(row.value, row.error) for row in rows(bins)}, mark)
    formula = select(table, method="appendix")
    if len(formula):
        ax.plot(formula["h"], formula["value"], color="black", label="$p^{(1)}(h)$", zorder=4)
    ax.axhline(0, color=style.GREY, linewidth=0.4)
    ax.set_xlim(-_REACH, _REACH)
    style.finish(ax, "$h$", r"$z\,[p_z(h)-p(h)]$")
    style.title(ax, subject.point, law_only=True)
