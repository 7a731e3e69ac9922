"""The figures of the results page that no single study draws."""

import numpy as np
from matplotlib.axes import Axes

from rrgmatch.analysis.keys import COEFFICIENTS, Key, pick
from rrgmatch.analysis.predictions import agreements
from rrgmatch.analysis.results import Results
from rrgmatch.model.observables import COST_VARIANCE, RANK_PROBABILITY
from rrgmatch.report.figures import style
from rrgmatch.study.parts import SIZES

SYMBOLS = {
    "assignment": r"$\upsilon_z$",
    "parity": "coefficient of $(-1)^N/N^2$",
    "limits": "$E$",
    "corrections": "$a$",
    "variance": f"${COST_VARIANCE.latex}$",
    "ranks": f"${RANK_PROBABILITY.latex}$",
}
"""What each test measures, by its name in `agreements`."""


def on_diagonal(ax: Axes, results: Results, subject: Key) -> None:
    """Fitted against predicted numbers, for the test that the subject's quantity names."""
    checks = agreements(results)[subject.quantity]
    points = [check.key.point for check in checks]
    one_problem = len({point.problem for point in points}) == 1
    labels = [(p.law.name, f"$z={p.z}$" if one_problem else p.problem.title) for p in points]
    marks, deviations = style.marks(ax, labels), []
    for check, label in zip(checks, labels, strict=True):
        style.points(ax, {check.exact.value: check.sampled}, marks[label])
        deviations.append((check.exact.value, check.sigmas, marks[label]))
    ax.axline((checks[0].exact.value,) * 2, slope=1, color=style.BLUE, linewidth=0.7)
    style.finish(ax, f"{SYMBOLS[subject.quantity]}, predicted", "fitted", "above", columns=4)
    style.residual_strip(ax, deviations)


def on_lines(ax: Axes, results: Results, subject: Key) -> None:
    """The simulated cost's distance from its limit under each law, on the predicted a/N."""
    point, values = subject.point, results.values
    keys = pick(results.measured, source=SIZES, problem=point.problem, z=point.ensemble)
    for k, key in enumerate(keys):
        limit, a = (values.expected(key.of(COEFFICIENTS[power])).value for power in (0, 1))
        below = {n: limit - cost for n, cost in results.measured[key].items() if n >= 16}
        mark, n = style.nth_mark(k, k), np.array([13.0, 500.0])
        style.points(ax, below, mark, key.point.law.name)
        ax.plot(n, -a / n, color=mark["color"], linewidth=0.7)
    ax.plot([], color="0.3", linewidth=0.7, label="predicted, with no fit")
    ax.set(xscale="log", yscale="log")
    ax.set_xticks([20, 50, 100, 200, 500], ["20", "50", "100", "200", "500"])
    ax.tick_params(axis="x", which="minor", labelbottom=False)
    ax.set_title(style.describe(point, law=False), loc="right", fontsize=8)
    style.finish(ax, "number of vertices, $N$", "$E_z-E_z(N)$", "lower left")
