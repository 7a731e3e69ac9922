"""Quantities at N = ∞ against 1/z."""

from matplotlib.axes import Axes

from rrgmatch.analysis.checks import limit_checks
from rrgmatch.analysis.keys import Key, Values
from rrgmatch.analysis.results import Results
from rrgmatch.report import cells
from rrgmatch.report.figures import style
from rrgmatch.study.parts import POPULATION, SIMULATION, SWAPS


def against_inverse_z(ax: Axes, results: Results, subject: Key, labelled: bool = True) -> None:
    """Draw one quantity: exact, by population dynamics, and on graphs."""
    # If a cost was sampled at several sizes, the largest overwrites the others here.
    values = Values(results.values | {one.key: one.sampled for one in limit_checks(results)})
    exact = {1 / z: value for z, value in values.along(subject, "z").items()}
    style.smooth_line(ax, exact, "exact" * labelled)
    for source, shift in ((POPULATION, 0), (SIMULATION, 0.003), (SWAPS, 0.003)):
        sampled = {1 / z + shift: one for z, one in values.along(subject.by(source), "z").items()}
        mark = style.GRAPHS if shift else style.CAVITY
        style.points(ax, sampled, mark, cells.SOURCES[source] * labelled)
    ax.set_xlim(0, 0.349)


def limit(ax: Axes, results: Results, subject: Key) -> None:
    """The limiting cost of one problem under one law."""
    against_inverse_z(ax, results, subject)
    style.finish(ax, "$1/z$", f"$E_z$, {subject.point.problem.title}")
    style.title(ax, subject.point, law_only=True)
