"""Panels against the length of a cycle: Figures 2b, 3b and 4c, and the tails."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy.interpolate import CubicSpline

from rrgmatch.study.outputs.figures import style
from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.values import EXACT, Key, select


def _terms(study: StudyFolder, problem: str, method: str = EXACT) -> pd.DataFrame:
    table = select(study.table("values"), quantity="cycle_term", law=study.laws[0], z=3)
    return select(table, problem=problem, method=method)


def _by_length(ax: Axes, study: StudyFolder, problem: str, symbol: str, legend: str) -> None:
    exact = _terms(study, problem)
    for parity, name, line in ((1, "odd", "-"), (0, "even", "--")):
        branch = exact[(exact["length"] % 2 == parity) & (exact["length"] < 20)]
        lengths, terms = branch[["length", "value"]].to_numpy().T
        fine = np.linspace(lengths[0], 16, 200)
        sizes = np.exp(CubicSpline(np.log(lengths), np.log(abs(terms)))(np.log(fine)))
        label = rf"exact, {name} $\ell$"
        ax.plot(fine, np.sign(terms[0]) * sizes, line, color=style.BLUE, label=label)
    for method, shift, mark, label in (
        ("population", 0, style.CAVITY, "population dynamics"),
        ("swaps", 0.2, style.GRAPHS, "edge swaps"),
    ):
        sampled = _terms(study, problem, method)
        style.points(ax, sampled["length"] + shift, sampled["value"], sampled["error"], mark, label)
    ax.axhline(0, color=style.GREY, linewidth=0.4)
    ax.set(xlim=(2.4, 15.6), xticks=range(3, 16, 2))
    style.finish(ax, r"$\ell$", rf"$\bar n_\ell(3)\,{symbol}_\ell(3)$", legend)


def matching_terms(ax: Axes, study: StudyFolder) -> None:
    """Figure 2b."""
    _by_length(ax, study, "mp", r"\phi", "upper right")


def fractional_terms(ax: Axes, study: StudyFolder) -> None:
    """Figure 3b."""
    _by_length(ax, study, "fmp", r"\phi^{\mathrm{F}}", "lower right")


def loopy_terms(ax: Axes, study: StudyFolder) -> None:
    """Figure 4c."""
    _by_length(ax, study, "lmp", r"\phi^{\mathrm{L}}", "upper right")


def tails(ax: Axes, study: StudyFolder) -> None:
    """The size of the terms at z = 3 against their asymptotes."""
    law, matching = study.laws[0], _terms(study, "mp")
    odd = matching[matching["length"] % 2 == 1]
    amplitude = study.values[Key("odd_tail_amplitude", "mp", law, 3)].value
    lengths = np.linspace(3, 32, 100)
    ax.plot(odd["length"], odd["value"], "o", color=style.BLUE, label=r"matching, odd $\ell$")
    ax.plot(lengths, amplitude / lengths**2, color=style.BLUE, linewidth=0.7)
    for problem, name, marker, color in (
        ("lmp", "loopy", "^", style.PALETTE[1]),
        ("fmp", "fractional", "v", style.PALETTE[2]),
    ):
        terms = _terms(study, problem)
        ax.plot(terms["length"], terms["value"].abs(), marker, color=color, label=name)
        rate = abs(study.values[Key("decay_rate", problem, law, 3)].value)
        anchor = abs(study.values[Key("cycle_term", problem, law, 3, 24)].value)
        ax.plot(lengths, anchor * rate ** (lengths - 24), color=color, linewidth=0.7)
    ax.set(yscale="log", xlim=(2, 32))
    style.finish(ax, r"$\ell$", r"$|\bar n_\ell(3)\,\phi_\ell(3)|$", "lower left")
