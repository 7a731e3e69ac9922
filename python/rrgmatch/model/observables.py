"""The quantities that samplers measure."""

import math
from dataclasses import dataclass, replace

from rrgmatch.model.point import Point


@dataclass(frozen=True)
class Observable:
    """A measured quantity: its name in tallies and tables, and how a reader sees it."""

    name: str
    title: str
    latex: str
    by_length: bool = False
    """One run measures it for many odd lengths. A tally holds an array, indexed by the length."""

    def points(self, point: Point) -> list[Point]:
        """Return the points at which one run at `point` gives a number."""
        if not self.by_length:
            return [point]
        return [replace(point, length=k) for k in range(3, longest_counted(point.n) + 1, 2)]


def longest_counted(n: int) -> int:
    """Return the length up to which cycles are counted. Half-occupied ones die out near 5 √N."""
    return min(n, math.isqrt(64 * n))


COST = Observable("cost", "cost", "E_z")
SELF_LOOP_COST = Observable("self_loop_cost", "self-loop cost", r"\phi^{\mathrm{L}}_1")
SELF_LOOP_PROBABILITY = Observable("self_loop_probability", "self-loop probability", "p_s")
UNMATCHED_SHARE = Observable("unmatched_share", "unmatched share", "q")
CYCLE_TERM = Observable("cycle_term", "cycle term", r"\bar n_\ell\,\phi_\ell")
HALF_CYCLES = Observable("half_cycles", "half-occupied cycles", r"n_\ell^{1/2}", by_length=True)
COST_VARIANCE = Observable(
    "scaled_cost_variance", "N × variance of the cost", r"N\,\mathrm{Var}\,E"
)

OBSERVABLES = {one.name: one for one in list(globals().values()) if isinstance(one, Observable)}
