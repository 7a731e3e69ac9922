"""Panels against N: Figures 1b and 3a, the inset of 4a, the gap and the complete graph."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import NDArray

from rrgmatch.model.problems import PROBLEMS
from rrgmatch.study.outputs.figures import style
from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.reading.labels import TITLES
from rrgmatch.study.outputs.values import Key, select


def _sizes(study: StudyFolder, cost: Key) -> pd.DataFrame:
    table = select(study.table("estimates"), problem=cost.problem, law=cost.law)
    if math.isinf(cost.z):
        return select(table, part="complete")
    return select(table, part="finite_size", z=cost.z)


def _fit(study: StudyFolder, cost: Key) -> NDArray[np.float64]:
    """Return 1/N, N (E(N) - E_z) and its error along the chosen fit, down to its smallest size."""
    series = {"problem": cost.problem, "law": cost.law, "z": cost.z, "method": "cavity"}
    chosen = select(study.table("fits"), role="chosen", **series)
    if chosen.empty:
        return np.empty((3, 0))
    cells = select(study.table("fit_parameters"), role="chosen", **series)
    powers, coefficients = cells.drop_duplicates("power")[["power", "value"]].to_numpy().T
    covariance = cells["covariance"].to_numpy().reshape(len(powers), -1)
    inverse = np.linspace(0, 1, 200) ** 2 / chosen["min_size"].iloc[0]
    terms = inverse[:, None] ** (powers - 1)
    variance = np.einsum("ip,pq,iq->i", terms, covariance, terms)
    return np.array([inverse, terms @ coefficients, np.sqrt(variance.clip(0))])


def _scaled(
    ax: Axes, study: StudyFolder, cost: Key, power: float, mark: style.Mark, label: str
) -> None:
    """Draw N (E(N) - E_z) against N^(-power), with the chosen fit and its statistical error."""
    table = _sizes(study, cost)
    n, excess = table["n"].astype(float), table["value"] - study.values[cost].value
    style.points(ax, n**-power, n * excess, n * table["error"], mark, label)
    inverse, curve, error = _fit(study, cost)
    x, color = inverse**power, mark["color"]
    ax.plot(x, curve, color=color, linewidth=0.7)
    ax.fill_between(x, curve - error, curve + error, color=color, alpha=0.15, linewidth=0)


def _intercept(ax: Axes, study: StudyFolder, key: Key, label: str) -> None:
    mark: style.Mark = {"marker": "D", "color": style.BLUE, "clip_on": False, "markersize": 4}
    if key in study.values:
        ax.plot(0, study.values[key].value, linestyle="none", zorder=4, label=label, **mark)
    ax.set_xlim(0, max(ax.get_xlim()[1], 0.01))


def matching(ax: Axes, study: StudyFolder) -> None:
    """Figure 1b."""
    cost = Key("cost", "mp", study.laws[0], 3)
    _scaled(ax, study, cost, 0.5, style.GRAPHS, "simulation and fit")
    _intercept(ax, study, cost._replace(quantity="cycle_sum"), "exact cycle sum")
    style.finish(ax, r"$1/\sqrt{N}$", r"$N\,[E_3(N)-E_3]$", "upper right")


def assignment_and_fractional(ax: Axes, study: StudyFolder) -> None:
    """Figure 3a."""
    cost = Key("cost", "fmp", study.laws[0], 3)
    _scaled(ax, study, cost, 1, style.GRAPHS, "fractional")
    hollow = style.GRAPHS | {"markerfacecolor": "white", "markersize": 3.2}
    _scaled(ax, study, cost._replace(problem="ap"), 1, hollow, "assignment")
    _intercept(ax, study, cost._replace(quantity="cycle_sum"), "exact fractional cycle sum")
    style.finish(ax, "$1/N$", r"$N\,[E_3(N)-E_3]$", "center left")


def loopy_cost_against_size(ax: Axes, study: StudyFolder) -> None:
    """The inset of Figure 4a."""
    cost = Key("cost", "lmp", study.laws[0], 3)
    table, limit = _sizes(study, cost), study.values[cost].value
    style.points(ax, 1 / table["n"], table["value"], table["error"], style.GRAPHS)
    inverse, curve, _ = _fit(study, cost)
    ax.plot(inverse, limit + inverse * curve, color=style.RED, linewidth=0.7)
    _intercept(ax, study, cost, "")


def gap(ax: Axes, study: StudyFolder) -> None:
    """Matching less fractional on the same instances."""
    for z, marker, color in ((3, "s", style.RED), (4, "^", style.PALETTE[1])):
        cost = Key("cost", "gap", study.laws[0], z)
        _scaled(ax, study, cost, 0.5, {"marker": marker, "color": color}, f"$z={z}$")
    for z, label in ((3, "exact cycle sums"), (4, "")):
        _intercept(ax, study, Key("cycle_sum", "gap", study.laws[0], z), label)
    style.finish(ax, r"$1/\sqrt{N}$", r"$N\,[E_z(N)-E^{\mathrm{F}}_z(N)]$", "upper right")


def complete(ax: Axes, study: StudyFolder) -> None:
    """The four problems on complete graphs."""
    colors = (style.RED, *style.PALETTE[1:4])
    for problem, marker, color in zip(PROBLEMS, "s^vo", colors, strict=True):
        mark = {"marker": marker, "color": color}
        _scaled(ax, study, Key("cost", problem, study.laws[0]), 0.5, mark, TITLES[problem])
    for problem in PROBLEMS:
        label = "predicted" if problem == "mp" else ""
        _intercept(ax, study, Key("coefficient_1", problem, study.laws[0]), label)
    style.finish(ax, r"$1/\sqrt{N}$", r"$N\,[E(N)-\zeta(2)/2]$")
