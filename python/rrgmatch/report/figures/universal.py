"""What should not depend on z or the law: the constant C, and the cut-off of long cycles."""

import numpy as np
from matplotlib.axes import Axes

from rrgmatch.analysis.constant import POWER, measure_constant, scaled_gaps
from rrgmatch.analysis.keys import Key, rows
from rrgmatch.analysis.results import Results
from rrgmatch.model.value import Value
from rrgmatch.report.figures import style
from rrgmatch.report.figures.scaling import X_LABELS

_BIN, _REACH = 0.3, 5.1


def constant(ax: Axes, results: Results, subject: Key) -> None:
    """Every gap, scaled so that it should meet the axis at C."""
    scaled, found = scaled_gaps(results), measure_constant(results)
    marks = style.marks(ax, [(point.law.name, f"$z={point.z}$") for point in scaled])
    for point, series in scaled.items():
        mark = marks[point.law.name, f"$z={point.z}$"]
        data = zip(series.sizes, series.values, series.errors, strict=True)
        style.points(ax, {n**-0.5: Value(y, error) * n**POWER for n, y, error in data}, mark)
        if fit := found.each.get(point):
            n = fit.min_size / np.linspace(1e-4, 1, 100) ** 2
            ax.plot(n**-0.5, fit.at(n)[0] * n**POWER, color=mark["color"], linewidth=0.5)
    joint: style.Mark = {"marker": "D", "color": "black", "clip_on": False}
    style.points(ax, {0: found.value}, joint, f"$C={found.value}$")
    ax.set_xlim(left=0)
    style.finish(ax, X_LABELS[0.5], r"$\sqrt{J_3N}\,(a-N\times\mathrm{gap})$", "above")


def cutoff(ax: Axes, results: Results, subject: Key) -> None:
    """The half-occupied cycles of every z, law and N, over their number at N = ∞."""
    table = results.table("half_cycles").query(f"x < {_REACH}")
    table = table.assign(bin=table["x"] // _BIN, variance=table["error"] ** 2)
    table = table.assign(moment=table["x"] * table["exact"])
    sums = table.groupby(["law", "z", "n", "bin"], as_index=False).sum(numeric_only=True)
    x = np.linspace(0, _REACH, 100)
    marks = style.marks(ax, [(row.law, f"$z={row.z:g}$") for row in rows(sums)])
    for (law, z, n), bins in sums.groupby(["law", "z", "n"]):
        ratios = {r.moment / r.exact: Value(r.value, r.variance**0.5) / r.exact for r in rows(bins)}
        hollow = {"markerfacecolor": "white"} if n != sums["n"].max() else {}
        style.points(ax, ratios, marks[str(law), f"$z={z:g}$"] | hollow)
    ax.plot(x, np.exp(-(x**2) / 4), ":", color="black", zorder=4, label=r"$\exp(-x^2/4)$")
    ax.set(xlim=(0, _REACH), ylim=(-0.03, 1.15))
    style.finish(ax, r"$x=\ell\,\sqrt{J_3/N}\,/J_2$", "$f(x)$", "upper right")
