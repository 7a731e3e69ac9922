"""The panels that show how things fall with N or with a cycle's length."""

import numpy as np
from matplotlib.axes import Axes

from rrgmatch.analysis.keys import Key
from rrgmatch.analysis.results import Results
from rrgmatch.model.problems import ASSIGNMENT
from rrgmatch.paper.coverage import CYCLE_PROBLEMS
from rrgmatch.paper.published import published_table
from rrgmatch.report.figures import style
from rrgmatch.report.figures.scaling import CORRECTION, X_LABELS, prediction, with_fit
from rrgmatch.report.figures.upsilon import upsilon
from rrgmatch.study.parts import SIZES


def matching(ax: Axes, results: Results, subject: Key) -> None:
    """Figure 1b: matching's cost against 1/√N."""
    with_fit(ax, results, subject.by(SIZES), 0.5, style.GRAPHS, "simulation and fit")
    prediction(ax, results, subject.by(SIZES), 0.5)
    style.finish(ax, X_LABELS[0.5], CORRECTION, "upper right")
    style.title(ax, subject.point)


def whole_powers(ax: Axes, results: Results, subject: Key) -> None:
    """Figure 3a: the fractional and assignment costs against 1/N."""
    hollow = style.GRAPHS | {"markerfacecolor": "white", "markersize": 3.2}
    for key, mark in ((subject, style.GRAPHS), (subject.at(problem=ASSIGNMENT), hollow)):
        if key.by(SIZES) in results.measured:
            with_fit(ax, results, key.by(SIZES), 1, mark, key.point.problem.title)
            prediction(ax, results, key.by(SIZES), 1, labelled=len(ax.containers) == 1)
    style.finish(ax, X_LABELS[1], r"$N\,[E_3(N)-E_3]$", "center left")
    style.title(ax, subject.point, law_only=True)


def upsilon_with_paper(ax: Axes, results: Results, subject: Key) -> None:
    """The figure of υ_z, with what the paper's fits would make of it."""
    published = {key: row.value for key, row in published_table("Table 1").items()}
    upsilon(ax, results, subject, published)


def tails(ax: Axes, results: Results, subject: Key) -> None:
    """The cycle terms on their asymptotes: matching's odd ones, and all of the other problems."""
    lengths = np.linspace(3, 32, 100)
    for k, problem in enumerate(CYCLE_PROBLEMS):
        key, mark = subject.at(problem=problem), style.nth_mark(k, k)
        exact = results.values.along(key.of("cycle_term"), "length")
        terms = {n: abs(one.value) for n, one in exact.items() if n % 2 or not problem.frustrated}
        if problem.frustrated:
            line = results.values[key.of("odd_tail_amplitude")].value / lengths**2
        else:
            line = terms[24] * abs(results.values[key].value) ** (lengths - 24)
        label = problem.title + r", odd $\ell$" * problem.frustrated
        ax.plot(list(terms), list(terms.values()), linestyle="none", label=label, **mark)
        ax.plot(lengths, line, color=mark["color"], linewidth=0.7)
    ax.set(yscale="log", xlim=(2, 32))
    style.finish(ax, r"$\ell$", r"$|\bar n_\ell(3)\,\phi_\ell(3)|$", "lower left")
    style.title(ax, subject.point, law_only=True)
