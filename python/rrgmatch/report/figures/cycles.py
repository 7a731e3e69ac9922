"""The cycle terms against the length of the cycle."""

import numpy as np
from matplotlib.axes import Axes
from scipy.interpolate import CubicSpline

from rrgmatch.analysis.keys import Key
from rrgmatch.analysis.results import Results
from rrgmatch.report import cells
from rrgmatch.report.figures import style
from rrgmatch.study.parts import POPULATION, SWAPS


def terms(ax: Axes, results: Results, subject: Key) -> None:
    """The sampled terms of one problem, law and z, on lines through the exact ones."""
    exact, longest = results.values.along(subject, "length"), 7.0
    for source, shift, mark in ((POPULATION, 0, style.CAVITY), (SWAPS, 0.2, style.GRAPHS)):
        sampled = results.values.along(subject.by(source), "length")
        style.points(ax, {k + shift: v for k, v in sampled.items()}, mark, cells.SOURCES[source])
        longest = max([longest, *sampled])
    for parity, name, line in ((1, "odd", "-"), (0, "even", "--")):
        branch = [(k, v.value) for k, v in exact.items() if k % 2 == parity and k < longest + 5]
        if len(branch) > 1:
            lengths, heights = np.transpose(branch)
            fine = np.linspace(lengths[0], lengths[-1], 200)
            logs = CubicSpline(np.log(lengths), np.log(abs(heights) + 1e-300))(np.log(fine))
            curve = np.sign(heights[0]) * np.exp(logs)
            ax.plot(fine, curve, line, color=style.BLUE, label=rf"exact, {name} $\ell$")
    ax.axhline(0, color=style.GREY, linewidth=0.4)
    ax.set(xlim=(2.4, longest + 0.6), xticks=np.arange(3, longest + 1, 2 * (1 + longest // 20)))
    falls = max((value.value for value in exact.values()), default=0) > 0
    style.finish(
        ax, r"$\ell$", r"$\bar n_\ell\,\phi_\ell$", "upper right" if falls else "lower right"
    )
    style.title(ax, subject.point)
