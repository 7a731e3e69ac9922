"""Quantities at N = ∞ against 1/z."""

from matplotlib.axes import Axes

from rrgmatch.analysis.checks import limit_checks
from rrgmatch.analysis.keys import EXACT, Key, pick
from rrgmatch.analysis.results import Results
from rrgmatch.model.value import Value
from rrgmatch.report import cells
from rrgmatch.report.figures import style
from rrgmatch.study.parts import POPULATION, SIMULATION, SWAPS


def by_degree(results: Results, subject: Key, source: str) -> dict[float, Value]:
    """Return the subject's values from one source; from graphs, those of the largest size."""
    values = results.values
    found = {c.key: c.sampled for c in limit_checks(results)} if source == SIMULATION else values
    point, keys = subject.point, pick(found, quantity=subject.quantity, source=source)
    keys = pick(keys, problem=point.problem, law=point.law, length=point.length, classic=True)
    return {key.point.z: found[key] for key in keys}


def against_inverse_z(ax: Axes, results: Results, subject: Key, labelled: bool = True) -> None:
    """Draw one quantity: exact, by population dynamics, and on graphs."""
    exact = {1 / z: value for z, value in by_degree(results, subject, EXACT).items()}
    style.smooth_line(ax, exact, "exact" * labelled)
    for source, shift in ((POPULATION, 0), (SIMULATION, 0.003), (SWAPS, 0.003)):
        sampled = {1 / z + shift: value for z, value in by_degree(results, subject, source).items()}
        mark = style.GRAPHS if shift else style.CAVITY
        style.points(ax, sampled, mark, cells.SOURCES[source] * labelled)
    ax.set_xlim(0, 0.349)


def limit(ax: Axes, results: Results, subject: Key) -> None:
    """The limiting cost of one problem under one law."""
    against_inverse_z(ax, results, subject)
    style.finish(ax, "$1/z$", f"$E_z$, {subject.point.problem.title}")
    style.title(ax, subject.point, law_only=True)
