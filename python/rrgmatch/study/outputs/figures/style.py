"""The marks shared by all panels: black circles for the cavity method, red squares for graphs."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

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
PALETTE = (BLUE, "#d97706", "#1b8a5a", "#8e44ad", GREY)

Mark = dict[str, Any]
CAVITY: Mark = {"marker": "o", "color": "black", "markerfacecolor": "none", "markersize": 4.5}
GRAPHS: Mark = {"marker": "s", "color": RED, "markersize": 2.8}


def points(
    ax: Axes, x: ArrayLike, y: ArrayLike, error: ArrayLike, mark: Mark, label: str = ""
) -> None:
    """Draw estimates with their error bars; with none, leave the legend alone too."""
    if np.size(x):
        ax.errorbar(x, y, error, linestyle="none", elinewidth=0.6, label=label, zorder=3, **mark)


def smooth_line(ax: Axes, x: ArrayLike, y: ArrayLike, label: str = "") -> None:
    """Draw exact values at whole z or ℓ as one line."""
    order = np.argsort(np.asarray(x))
    knots, heights = np.asarray(x)[order], np.asarray(y)[order]
    fine = np.linspace(knots[0], knots[-1], 400)
    ax.plot(fine, CubicSpline(knots, heights)(fine), color=BLUE, label=label)


def inset(ax: Axes, bounds: tuple[float, float, float, float], xlabel: str, ylabel: str) -> Axes:
    """Add a small Axes inside a panel."""
    small = ax.inset_axes(bounds)
    small.tick_params(labelsize=7, length=2, pad=2)
    small.locator_params(nbins=3)
    small.set_xlabel(xlabel, fontsize=8, labelpad=0)
    small.set_ylabel(ylabel, fontsize=8, labelpad=1)
    return small


def finish(ax: Axes, xlabel: str, ylabel: str, legend: Any = "best") -> None:
    """Label the axes, and add the legend or else say that the study has nothing to show.

    `legend` is a place within the axes, or "above" where error bars may reach anywhere.
    """
    ax.set(xlabel=xlabel, ylabel=ylabel)
    if not ax.get_legend_handles_labels()[0]:
        ax.text(0.5, 0.7, "not in this study", ha="center", color=GREY, transform=ax.transAxes)
    elif legend == "above":
        ax.figure.legend(loc="outside upper right", ncols=3, columnspacing=1, handletextpad=0.4)
    else:
        ax.legend(loc=legend)
