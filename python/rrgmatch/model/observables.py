"""The quantities that samplers measure. Tables and figures know of each only what it says here."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from rrgmatch.model.point import Point


@dataclass(frozen=True)
class Axis:
    """What a histogram runs over, such as a cycle's length. A tally holds a number for each bin."""

    latex: str
    edges: Callable[[Point], NDArray[np.float64]]
    """The bins' edges at a point. Shards do not store them, so they must never change."""
    field: str = "argument"
    """The field of a `Point` that holds a bin's centre."""
    first: int = 0
    step: int = 1
    """Tables show every `step`-th bin from `first` on. The others are always empty."""
    most_in_report: int = 0
    """How many bins the report's table shows. A figure shows all."""


@dataclass(frozen=True)
class Observable:
    """A measured quantity: its name in tallies and tables, and how a reader sees it."""

    name: str
    title: str
    latex: str
    axis: Axis | None = None
    """Set for a histogram, and None for a single number."""
    refusal: Callable[[Point], str] = lambda point: ""
    """Says why the quantity has no meaning at a point, or gives "" where it has one."""

    def entries(self, point: Point) -> dict[Point, tuple[int, ...]]:
        """Map the point of each number that a run at `point` gives to its index in the tally."""
        if self.refusal(point):
            return {}
        if (axis := self.axis) is None:
            return {point: ()}
        edges = axis.edges(point).tolist()
        centres = {i: (edges[i] + edges[i + 1]) / 2 for i in range(len(edges) - 1)}
        shown = list(centres)[axis.first :: axis.step]
        return {point.at(**{axis.field: centres[i]}): (i,) for i in shown}

    def with_edges(self, edges: NDArray[np.float64]) -> "Observable":
        """Return the same histogram with other bins."""
        return replace(self, axis=self.axis and replace(self.axis, edges=lambda point: edges))


def whole_numbers(first: int, last: int) -> NDArray[np.float64]:
    """Return the edges of one bin for each whole number from `first` to `last`."""
    return np.arange(first - 0.5, last + 1, dtype=np.float64)


def _lengths(point: Point) -> NDArray[np.float64]:
    """Half-occupied cycles die out near the length 5 √N."""
    return whole_numbers(0, min(point.n, math.isqrt(64 * point.n)))


def _ranks(point: Point) -> NDArray[np.float64]:
    """A rank k has a chance of about 2^(−k) or less."""
    return whole_numbers(1, min(len(point.ensemble.chances) - 1, 12))


def weight_bins(point: Point) -> NDArray[np.float64]:
    """Return twenty equal bins, up to the weight below which a vertex has about ten edges.

    The limits are rounded, so that every machine finds the same bins.
    """
    (law, loc, scale), z = point.law.standard, min(point.z, 1e6)
    low = float(law.quantile(0.01 / max(z, 1)))
    high = float(law.upper_quantile(max(math.exp(-10 / z), 0.003)))
    low = law.lower if low - law.lower < (high - low) / 2 else low  # take in an end that is near
    high = law.upper if law.upper - high < (high - low) / 2 else high
    digits = 2 - math.floor(math.log10(high - low))
    return z / 2 * (loc + scale * np.linspace(round(low, digits), round(high, digits), 21))


def _no_ties(point: Point) -> str:
    if not point.law.has_atom:
        return ""
    return f"law {point.law.name} has an atom, so weights tie and an optimum is not unique"


def _only_fractional(point: Point) -> str:
    if point.problem.fractional:
        return ""
    return f"only fmp and lmp have half-occupied cycles, not {point.problem.name}"


COST = Observable("cost", "cost", "E_z")
SELF_LOOP_COST = Observable("self_loop_cost", "self-loop cost", r"\phi^{\mathrm{L}}_1")
SELF_LOOP_PROBABILITY = Observable("self_loop_probability", "self-loop probability", "p_s")
UNMATCHED_SHARE = Observable(
    "unmatched_share",
    "unmatched share",
    "q",
    refusal=lambda point: (
        "a vertex stays unmatched only with a penalty, or for want of a partner"
        * (point.problem.penalty is None and (point.ensemble.regular or point.problem.fractional))
    ),
)
CYCLE_TERM = Observable("cycle_term", "cycle term", r"\bar n_\ell\,\phi_\ell")
HALF_CYCLES = Observable(
    "half_cycles",
    "half-occupied cycles",
    r"n_\ell^{1/2}",
    Axis(r"\ell", _lengths, "length", first=3, step=2, most_in_report=3),
    _only_fractional,
)
COST_VARIANCE = Observable(
    "scaled_cost_variance", "N × variance of the cost", r"N\,\mathrm{Var}\,E"
)
RANK_PROBABILITY = Observable(
    "rank_probability", "chance of a rank", "P(k)", Axis("k", _ranks, most_in_report=3), _no_ties
)
CHOSEN_WEIGHT_DENSITY = Observable(
    "chosen_weight_density",
    "density of the chosen weights",
    r"\rho_{\mathrm{chosen}}(w)",
    Axis("w", weight_bins),
    _no_ties,
)

OBSERVABLES = {one.name: one for one in list(globals().values()) if isinstance(one, Observable)}
