"""The marks shared by all panels: black circles for the cavity method, red squares for graphs."""

import textwrap
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from rrgmatch.model.point import Point
from rrgmatch.model.value import Value

COLUMN_SIZE = (3.4, 2.7)
RC: dict[Any, Any] = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 9,
    "axes.labelsize": 10,
    "axes.linewidth": 0.6,
    "axes.formatter.useoffset": False,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "xtick.top": True,
    "ytick.right": True,
    "lines.linewidth": 0.9,
    "lines.markersize": 3.5,
    "lines.markeredgewidth": 0.7,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "legend.handlelength": 1.6,
    "legend.labelspacing": 0.3,
    "pdf.fonttype": 42,
}
BLUE, RED, GREY = "#1f5fa8", "#cc2222", "#777777"
PALETTE = (RED, "#d97706", "#1b8a5a", "#8e44ad", "#0e9aa7", "#8c564b")

Mark = dict[str, Any]
CAVITY: Mark = {"marker": "o", "color": "black", "markerfacecolor": "none", "markersize": 4.5}
GRAPHS: Mark = {"marker": "s", "color": RED, "markersize": 2.8}


def nth_mark(color: int, shape: int) -> Mark:
    """Return a mark for one of several series in a panel."""
    return {"color": PALETTE[color % len(PALETTE)], "marker": "s^vo<>"[shape % 6], "markersize": 3}


def marks(ax: Axes, series: Collection[tuple[str, str]]) -> dict[tuple[str, str], Mark]:
    """Mark series that have two labels: one by colour and one by shape. Both enter the legend."""
    colors, shapes = (sorted({labels[k] for labels in series}) for k in (0, 1))
    for k, label in enumerate(colors):
        ax.plot([], color=nth_mark(k, 0)["color"], linewidth=3, label=label)
    for k, label in enumerate(shapes):
        ax.plot([], nth_mark(0, k)["marker"], color="0.3", markersize=3, label=label)
    return {(one, two): nth_mark(colors.index(one), shapes.index(two)) for one, two in series}


def points(ax: Axes, estimates: Mapping[Any, Value], mark: Mark, label: str = "") -> None:
    """Draw estimates by their x, with error bars; with none, leave the legend alone too."""
    if known := [(x, one.value, one.error) for x, one in estimates.items() if one.known]:
        x, y, error = np.transpose(known)
        ax.errorbar(x, y, error, linestyle="none", elinewidth=0.6, label=label, zorder=3, **mark)


def smooth_line(ax: Axes, exact: Mapping[float, Value], label: str = "") -> None:
    """Draw exact values at whole z as one line."""
    from scipy.interpolate import CubicSpline  # slow to import, and few figures need it

    if len(known := sorted((x, one.value) for x, one in exact.items() if one.known)) > 1:
        knots, heights = np.transpose(known)
        fine = np.linspace(knots[0], knots[-1], 400)
        ax.plot(fine, CubicSpline(knots, heights)(fine), color=BLUE, label=label)


def describe(point: Point, law: bool = True) -> str:
    """Name a point in a few words."""
    ensemble, penalty = point.ensemble, point.problem.penalty
    degree = f"$z={point.z}$" if np.isfinite(point.z) else "complete graph"
    words = [point.problem.title, degree if ensemble.regular else ensemble.name]
    words += [] if penalty is None else [f"penalty {penalty:g}"]
    words += [rf"$\ell={point.length}$"] * bool(point.length) + [point.law.name] * law
    return ", ".join(words)


def title(ax: Axes, point: Point, *, law_only: bool = False) -> None:
    """Name the point above a panel."""
    text = point.law.name if law_only else textwrap.fill(describe(point), 60)
    ax.set_title(text, loc="right", fontsize=8)


def inset(ax: Axes, bounds: tuple[float, float, float, float], xlabel: str, ylabel: str) -> Axes:
    """Add a small Axes inside a panel."""
    small = ax.inset_axes(bounds)
    small.tick_params(labelsize=7, length=2, pad=2)
    small.locator_params(nbins=3)
    small.set_xlabel(xlabel, fontsize=8, labelpad=0)
    small.set_ylabel(ylabel, fontsize=8, labelpad=1)
    return small


def residual_strip(ax: Axes, deviations: Iterable[tuple[float, float, Mark]]) -> None:
    """Add a strip below a labelled panel for its residuals, each given as (x, Δ/σ, mark)."""
    if (place := ax.get_subplotspec()) is None:
        left, bottom, width, height = ax.get_position().bounds
        ax.set_position((left, bottom + height / 4, width, 0.75 * height))
        below = ax.figure.add_axes((left, bottom, width, height / 4), sharex=ax)
    else:
        rows = place.subgridspec(2, 1, height_ratios=(3, 1), hspace=0)
        ax.set_subplotspec(rows[0])
        below = ax.figure.add_subplot(rows[1], sharex=ax)
    below.axhspan(-1, 1, color="0.9", linewidth=0)
    reach = 3.0
    for x, sigmas, mark in deviations:
        below.plot(x, sigmas, **mark)
        reach = max(reach, 1.2 * abs(sigmas))
    below.set(xlabel=ax.get_xlabel(), ylabel=r"$\Delta/\sigma$", ylim=(-reach, reach))
    ax.set_xlabel("")
    ax.tick_params(labelbottom=False)


def finish(ax: Axes, xlabel: str, ylabel: str, legend: Any = "best", columns: int = 3) -> None:
    """Label the axes and add the legend: at a place within them, or "above" them."""
    ax.set(xlabel=xlabel, ylabel=ylabel)
    if legend == "above":
        spacing = {"columnspacing": 1, "handletextpad": 0.4, "borderaxespad": 0}
        ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=columns, **spacing)
    elif ax.get_legend_handles_labels()[0]:
        ax.legend(loc=legend)
