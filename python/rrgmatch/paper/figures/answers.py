"""The figures of the results page that no single study draws."""

import numpy as np
from matplotlib.axes import Axes

from rrgmatch.analysis.keys import COEFFICIENTS, Key, pick
from rrgmatch.analysis.results import Results
from rrgmatch.model.problems import ASSIGNMENT, FRACTIONAL, LOOPY
from rrgmatch.model.value import Value
from rrgmatch.paper.answers import fitted_upsilons
from rrgmatch.paper.best_values import entries
from rrgmatch.paper.published import published_table
from rrgmatch.report.figures import style
from rrgmatch.report.figures.upsilon import upsilon
from rrgmatch.study.parts import SIZES

_LEAST_RATIO = 0.01


def prediction(ax: Axes, results: Results, subject: Key) -> None:
    """The simulated cost's distance from its limit under each law, on the predicted a/N."""
    point, values = subject.point, results.values
    keys = pick(results.measured, source=SIZES, problem=point.problem, z=point.ensemble)
    for k, key in enumerate(keys):
        limit, a = (values.expected(key.of(COEFFICIENTS[power])).value for power in (0, 1))
        below = {n: Value(limit, 0) - cost for n, cost in results.measured[key].items() if n >= 16}
        mark, n = style.nth_mark(k, k), np.array([13.0, 500.0])
        style.points(ax, below, mark, key.point.law.name)  # type: ignore[arg-type]
        ax.plot(n, -a / n, color=mark["color"], linewidth=0.7)
    ax.plot([], color="0.3", linewidth=0.7, label="predicted, with no fit")
    ax.set(xscale="log", yscale="log")
    ax.set_xticks([20, 50, 100, 200, 500], ["20", "50", "100", "200", "500"])
    ax.tick_params(axis="x", which="minor", labelbottom=False)
    ax.set_title(f"{point.problem.title}, $z={point.z}$", loc="right", fontsize=8)
    style.finish(ax, "number of vertices, $N$", "$E_z-E_z(N)$", "lower left")


def assignment(ax: Axes, results: Results, subject: Key) -> None:
    """Its fitted υ_z on the formula, above their distance in errors."""
    values, below = results.values, style.strip_below(ax)
    keys = fitted_upsilons(values, ASSIGNMENT)
    laws = list(dict.fromkeys(key.point.law for key in keys))
    for k, law in enumerate(laws):
        own, mark = {key.point.z: key for key in pick(keys, law=law)}, style.nth_mark(k, k)
        style.points(ax, {z: values[key] for z, key in own.items()}, mark, law.name)
        style.smooth_line(ax, {z: values.expected(key) for z, key in own.items()})
        beside = np.array(list(own)) + 0.07 * (k - (len(laws) - 1) / 2)
        below.plot(beside, list(map(values.deviation, own.values())), linestyle="none", **mark)
    ax.plot([], color=style.BLUE, label="$-(z-1)/(zJ_2)$")
    style.finish(ax, "", r"$\upsilon_z$", "above")
    ax.tick_params(labelbottom=False)
    reach = max(3, 1.2 * max(abs(values.deviation(key)) for key in keys))
    below.axhspan(-1, 1, color="0.9", linewidth=0, zorder=0)
    below.set(xlabel="$z$", ylabel=r"$\Delta/\sigma$", ylim=(-reach, reach))
    below.set_xticks(sorted({key.point.z for key in keys}))


def fractional(ax: Axes, results: Results, subject: Key) -> None:
    """The υ_z that should be zero, with what the paper's fits make of them."""
    published = {key: row.value for key, row in published_table("Table 1").items()}
    upsilon(ax, results, subject, published, only=(FRACTIONAL, LOOPY))
    ax.set_ylabel(r"$10^3\,\upsilon_z$")


def table1(ax: Axes, results: Results, subject: Key) -> None:
    """Our error over the paper's, for each entry of its Table 1."""
    found = [entry for entry in entries(results.values) if entry.ours.known]
    for k, how in enumerate(dict.fromkeys(entry.how for entry in found)):
        own = {x: max(e.ratio, _LEAST_RATIO) for x, e in enumerate(found) if e.how == how}
        ax.plot(list(own), list(own.values()), linestyle="none", label=how, **style.nth_mark(k, k))
    ax.axhline(1, color="black", linewidth=0.6)
    ax.set_yscale("log")
    ax.set_yticks([_LEAST_RATIO, 0.1, 1, 10], [rf"$\leq{_LEAST_RATIO}$", "0.1", "1", "10"])
    ax.set_xticks(range(len(found)), [entry.name for entry in found], rotation=90, fontsize=6)
    ax.grid(axis="x", color="0.9", linewidth=0.5)
    style.finish(ax, "", "our error / paper's", "above")
