"""Panels against z: Figures 1a, 2a, 4a, 4b and 4d."""

import math

import pandas as pd
from matplotlib.axes import Axes

from rrgmatch.study.outputs.figures import style
from rrgmatch.study.outputs.figures.scaling import loopy_cost_against_size
from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.values import EXACT, PAPER_LAW, Key, select


def _against_inverse_z(
    ax: Axes, table: pd.DataFrame, on_graphs: pd.DataFrame, squares: str = "simulation"
) -> None:
    """Draw one quantity: exact, by population dynamics, and on graphs; "" is no legend."""
    labels = ("exact", "population dynamics", squares) if squares else ("", "", "")
    exact, cavity = select(table, method=EXACT), select(table, method="population")
    style.smooth_line(ax, 1 / exact["z"], exact["value"], labels[0])
    style.points(ax, 1 / cavity["z"], cavity["value"], cavity["error"], style.CAVITY, labels[1])
    x = 1 / on_graphs["z"] + 0.003
    style.points(ax, x, on_graphs["value"], on_graphs["error"], style.GRAPHS, labels[2])
    ax.set_xlim(0, 0.349)


def _values(study: StudyFolder, quantity: str, problem: str, length: int = 0) -> pd.DataFrame:
    table = study.table("values")
    return select(table, quantity=quantity, problem=problem, law=study.laws[0], length=length)


def _cost(ax: Axes, study: StudyFolder, problem: str) -> None:
    graphs = select(study.table("large_z"), method="simulation", law=study.laws[0])
    graphs = graphs[graphs["problem"].isin(["lmp"] if problem == "lmp" else ["mp", "fmp"])]
    largest = graphs.sort_values("n").drop_duplicates("z", keep="last")
    _against_inverse_z(ax, _values(study, "cost", problem), largest)


def cost(ax: Axes, study: StudyFolder) -> None:
    """Figure 1a."""
    _cost(ax, study, "mp")
    limit = study.values[Key("cost", "mp", study.laws[0])].value
    ax.axhline(limit, color=style.GREY, linestyle=":", label=r"$\zeta(2)/2$")
    style.finish(ax, "$1/z$", "$E_z$")


def odd_terms(ax: Axes, study: StudyFolder) -> None:
    """Figure 2a."""
    small = style.inset(ax, (0.13, 0.62, 0.36, 0.34), "", "")
    for length in (3, 5):
        table = _values(study, "cycle_term", "mp", length)
        limit = (
            2 / length * study.values[Key("cycle_integral", "mp", PAPER_LAW, length=length)].value
        )
        for axes, shown in ((ax, table), (small, table[table["z"] >= 8])):
            squares = "edge swaps" if length == 3 else ""
            _against_inverse_z(axes, shown, select(shown, method="swaps"), squares)
            label = r"$2I_\ell/\ell$" if length == 5 else ""
            axes.plot(0, limit, "D", color=style.PALETTE[1], clip_on=False, zorder=4, label=label)
        height = study.values[Key("cycle_term", "mp", study.laws[0], 5, length)].value
        ax.annotate(rf"$\ell={length}$", (0.2, height), (-24, 5), textcoords="offset points")
    small.set_xlim(0, 0.11)
    small.set_ylim(0, 1.2 * small.get_ylim()[1])
    ax.set_ylim(0, 1.6 * study.values[Key("cycle_term", "mp", study.laws[0], 3, 3)].value)
    style.finish(ax, "$1/z$", r"$\bar n_\ell(z)\,\phi_\ell(z)$")
    ax.legend(loc="upper right", handlelength=1, handletextpad=0.4, borderaxespad=0.3)


def loopy_cost(ax: Axes, study: StudyFolder) -> None:
    """Figure 4a."""
    _cost(ax, study, "lmp")
    low, high = ax.get_ylim()
    ax.set_ylim(low, high + 0.2 * (high - low))
    small = style.inset(ax, (0.64, 0.64, 0.33, 0.32), "$1/N$", r"$E^{\mathrm{L}}_3(N)$")
    loopy_cost_against_size(small, study)
    style.finish(ax, "$1/z$", r"$E^{\mathrm{L}}_z$", "lower left")


def self_loops(ax: Axes, study: StudyFolder) -> None:
    """Figure 4b."""
    small = style.inset(ax, (0.62, 0.14, 0.35, 0.34), "$1/z$", "$p_s(z)$")
    for axes, quantity in ((ax, "self_loop_cost"), (small, "self_loop_probability")):
        table = _values(study, quantity, "lmp")
        _against_inverse_z(axes, table, table.iloc[:0])
        slope = study.values[Key(f"{quantity}_1/z", "lmp", study.laws[0])].value
        axes.set_ylim(0, 1.1 * axes.get_ylim()[1])
        axes.plot([0, 0.14], [0, 0.14 * slope], ":", color=style.GREY, label="order $1/z$")
    for line in small.lines:
        line.set_markersize(2.5)
    style.finish(ax, "$1/z$", r"$\phi^{\mathrm{L}}_1(z)$", "upper left")


def loopy_triangle(ax: Axes, study: StudyFolder) -> None:
    """Figure 4d."""
    table = _values(study, "cycle_term", "lmp", 3)
    exact = select(table[table["z"] < math.inf], method=EXACT)
    style.smooth_line(ax, exact["z"], exact["value"], "exact")
    for method, mark, label in (
        ("population", style.CAVITY, "population dynamics"),
        ("swaps", style.GRAPHS, "edge swaps"),
    ):
        sampled = select(table, method=method)
        style.points(ax, sampled["z"], sampled["value"], sampled["error"], mark, label)
    ax.set(xlim=(0, 31), ylim=(0, 1.3 * exact["value"].max()))
    style.finish(ax, "$z$", r"$\bar n_3(z)\,\phi^{\mathrm{L}}_3(z)$", "upper right")
