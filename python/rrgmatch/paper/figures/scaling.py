"""Panels against N: Figures 1b and 3a, and the paper's fits in the figure of υ_z."""

from matplotlib.axes import Axes

from rrgmatch.analysis.keys import Key
from rrgmatch.analysis.results import Results
from rrgmatch.model.problems import ASSIGNMENT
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
    upsilon(
        ax, results, subject, {key: row.value for key, row in published_table("Table 1").items()}
    )
