"""Which figures a study gets, from what it measures."""

import math
from collections import Counter
from collections.abc import Iterator

from rrgmatch.analysis.constant import gap_keys
from rrgmatch.analysis.fits import FEW_SIZES, fitted_keys
from rrgmatch.analysis.keys import EXACT, Key, pick
from rrgmatch.analysis.results import Contents
from rrgmatch.model.observables import COST, CYCLE_TERM, HALF_CYCLES, OBSERVABLES
from rrgmatch.model.problems import FRACTIONAL, GAP
from rrgmatch.report.figures.panel import Panel
from rrgmatch.study.parts import POPULATION, SIMULATION, SIZES

OVERVIEW, FITS = "Figures", "Each fit"


def own_panels(contents: Contents) -> Iterator[Panel]:
    """Yield the overviews for which the study has data, then a figure of each fitted series."""
    # Some overviews have room for one law only. They take the first, so built-in laws go first.
    costs = pick(contents, source=SIZES, classic=True)
    costs.sort(key=lambda key: not key.point.law.built_in)
    limits = pick(contents, quantity=COST.name, source=(POPULATION, SIMULATION))
    sparse = [key for key in costs if key.point.z < math.inf]
    overviews = {
        "gap": ("scaling.gap", [key for key in sparse if key.point.problem == GAP]),
        "upsilon": ("upsilon.upsilon", [k for k in sparse if not k.point.problem.half_powers]),
        "drift": ("upsilon.drift", [key for key in sparse if key.point.problem == FRACTIONAL]),
        "complete": ("scaling.complete", [key for key in costs if key not in sparse]),
        "constant": ("universal.constant", gap_keys(contents)),
        "cutoff": (
            "universal.cutoff",
            pick(contents, quantity=HALF_CYCLES.name, problem=FRACTIONAL, classic=True),
        ),
        "ensembles": ("ensembles.corrections", pick(contents, source=SIZES, classic=False)),
        "ensemble-limits": ("ensembles.limits", pick(limits, classic=False)),
    }
    for name, (function, keys) in overviews.items():
        if keys:
            yield Panel(name, OVERVIEW, f"report.figures.{function}", keys[0].of(name))
    for key in _spread(pick(limits, classic=True), z=math.inf):
        name = f"limit-{key.point.problem.name}-{key.point.law.name}"
        yield Panel(name, OVERVIEW, "report.figures.degree.limit", key, "limit")
    for key in _spread(pick(contents, quantity=CYCLE_TERM.name), length=0):
        yield Panel(
            f"cycles-{key.point.name}", OVERVIEW, "report.figures.cycles.terms", key, "cycles"
        )
    for key in sorted({key.whole() for key in contents if OBSERVABLES[key.quantity].axis}):
        name = f"{key.quantity}-{key.point.name}"
        yield Panel(name, OVERVIEW, "report.figures.histogram.histogram", key, "histogram")
    for key in fitted_keys(contents, SIZES, *FEW_SIZES):
        name = f"{key.quantity}-{key.point.name}"
        yield Panel(name, FITS, "report.figures.scaling.series", key, "series")


def _spread(keys: list[Key], **axis: float) -> list[Key]:
    """Find the curves worth drawing: those with three or more values of z, or of the length.

    `axis` names that variable, and the value that it has in the key returned for each curve.
    """
    places = Counter(key.at(**axis) for key in {key.by(EXACT) for key in keys})
    return sorted(key for key, count in places.items() if count >= 3)
