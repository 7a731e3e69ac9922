"""The cavity equation, solved by Newton's method on a grid that adapts to the solution.

The unknown is g(x) = z P(w − h < x). With u = 1 − g/z and S = P(self-loop > x), the tail of
the field is Φ = S G′(u)/z, and g(x) = z ∫ ρ(x + y) Φ(y) dy. G generates the degrees. Φ is 0 from
the penalty on, so the grid ends there. Everything is in the units of `Lattice`.

ρ is the density of the weights, and w − h is the *offer* that a neighbour makes to a vertex.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from rrgmatch.model.estimate import Estimate
from rrgmatch.theory.grid import Grid, closed_rule, lagrange
from rrgmatch.theory.kernels import Kernels
from rrgmatch.theory.lattice import Array, Lattice
from rrgmatch.theory.resolution import FINE, ROUNDING, SAFETY, Resolution, converged

EXTRA_ORDER = 6
"""More nodes in each panel, since cycles and ties need g between the nodes, and its slope."""
MARGIN = 0.05
"""The fields may use up this share of the error that a result is allowed."""
NOISE = 1e-13
"""The rounding of g, relative to g. No halving can lessen it."""
MOST_OCTAVES = 50
"""The grid reaches fields of 2 to this power at most."""
LARGEST_PENALTY = 1e7
"""Beside a larger one, the weights would keep too few of their digits."""
DAMPED_STEPS = 20
NEWTON_STEPS = 40


@dataclass(frozen=True)
class Fields:
    """The solution g on the nodes of a grid."""

    lattice: Lattice
    grid: Grid
    g: Array

    def g_at(self, x: Array) -> Array:
        """Return g anywhere on the grid."""
        return np.maximum(self.grid.interpolate(self.g, x), 0.0)

    def tail(self, x: Array, removed: int = 1) -> Array:
        """Return P(h > x) at a vertex that has lost `removed` of its edges."""
        return np.where(self._beyond(x), x < 0, self.lattice.tail(x, self.g_at(x), removed))

    def entering(self, x: Array) -> Array:
        """Return D/z = S G″(u)/z² = −dΦ/dg, the weight of a vertex on a path (see transfer.py)."""
        return self.lattice.orderings(2) * self.tail(x, removed=2)

    def density(self, x: Array) -> Array:
        """Return the density of the cavity field, without its atom at the penalty."""
        lattice = self.lattice
        slope = self.grid.interpolate(self.g, x, derivative=1)
        branches = np.exp(lattice.log_tail(self.g_at(x), 1))
        density = slope * self.entering(x) + lattice.loop_density(x) * branches
        return np.where(self._beyond(x), 0.0, np.maximum(density, 0.0))

    def unmatched(self) -> float:
        """Return the chance that all of a vertex's offers are above the penalty."""
        top = self.grid.edges[-1:]
        return float(self.lattice.tail(top, self.g_at(top), 0)[0]) if self.capped else 0.0

    def cost(self) -> float:
        """Return the Bethe energy per pair, 2 E[best offer to a vertex] + z E[(h + h′ − w)⁺]."""
        x, g = self.grid.nodes, self.g
        vertex, edge = self.lattice.tail_less_step(x, g, 0), self.lattice.tail(x, g, 1) * g
        return float(self.grid.weights @ (2 * vertex + edge))

    def ties(self, count: int) -> float:
        """Return J_count, the density of vertices whose best `count` offers are equal."""
        orderings, x = self.lattice.orderings(count), self.grid.nodes
        offers = self.grid.interpolate(self.g, x, derivative=1)
        return orderings * float(self.grid.weights @ (self.tail(x, removed=count) * offers**count))

    def self_loop_moment(self, power: int) -> float:
        """Return z E[w^power; the self-loop of weight w is occupied]."""
        lattice, grid = self.lattice, self.grid
        loops = grid.slope_weights(*map(lattice.loop_distribution, (grid.nodes, grid.edges)))
        occupied = np.exp(lattice.log_tail(self.g, 0))
        return lattice.z * float(loops @ ((grid.nodes + lattice.gauge.vertex) ** power * occupied))

    @property
    def capped(self) -> bool:
        """Whether the fields reach the penalty."""
        return bool(self.grid.edges[-1] == self.lattice.penalty)

    @cached_property
    def errors(self) -> Array:
        """What each panel may add to the error of an integral: its last Legendre coefficients."""
        grid, lattice = self.grid, self.lattice
        t, to_series = closed_rule(grid.order)
        x, g = (
            grid.points(t * (1 - 1e-12)),
            self.g.reshape(-1, grid.order) @ lagrange(grid.order, t).T,
        )
        rising = np.maximum.accumulate(g.ravel()).reshape(g.shape)
        # How far an error in g can move Φ, or the tail of a vertex's best offer.
        in_field = max(1.0, lattice.orderings(2)) * lattice.tail(x, rising, 2)
        felt = np.maximum(in_field, lattice.tail(x, rising, 1)).max(axis=1)
        tail = lattice.tail_less_step(x, g, 1)
        in_tail = abs(tail @ to_series[-2:].T).max(axis=1) - NOISE * abs(tail).min(axis=1)
        in_g = abs(grid.series(self.g)[-2:]).max(axis=0)
        return np.asarray(grid.widths * np.maximum(in_tail + felt * (in_g - NOISE * g[:, -1]), 0))

    @property
    def grid_error(self) -> float:
        """A bound on the error that the grid leaves in an integral over the fields."""
        # The penalty is rounded when a shift of the weights is taken off it, and so is the grid.
        extent = abs(self.lattice.gauge.vertex) + self.lattice.penalty if self.capped else 0.0
        return SAFETY * (float(self.errors.sum()) + math.ulp(extent))

    def _beyond(self, x: Array) -> NDArray[np.bool_]:
        return np.asarray((x < self.grid.edges[0]) | (x >= self.grid.edges[-1]))


@lru_cache(maxsize=256)
def solve_fields(lattice: Lattice, resolution: Resolution) -> Fields:
    """Solve the cavity equation."""
    grid = _first_grid(lattice, resolution)
    kernels = Kernels(lattice, grid.order)
    fields = Fields(lattice, grid, lattice.edge_distribution(grid.nodes))  # as if every h′ were 0
    while True:
        fields = _newton(fields, grid, kernels.matrix(grid))
        too_wide = resolution.too_wide(fields.errors, lattice.name, MARGIN)
        if not too_wide.any():
            return fields
        grid = grid.halved(too_wide)


def field_integral(
    lattice: Lattice,
    integral: Callable[[Fields], float],
    floor: float = ROUNDING,
    amplified: float = 1,
) -> Estimate:
    """Return an integral over the fields, in the lattice's units.

    Its least error is `floor` plus that of the grid, both `amplified` if its terms cancel.
    """
    floor = amplified * (floor + solve_fields(lattice, FINE).grid_error)
    return converged(lambda resolution: integral(solve_fields(lattice, resolution)), floor)


def _first_grid(lattice: Lattice, resolution: Resolution) -> Grid:
    """Lay panels that double in width away from where fields gather, and end at their kinks."""
    # Fields gather at 0, at the price of staying alone, and at minus that for the neighbours.
    alone = min(lattice.penalty, lattice.gauge.loop if lattice.loopy else math.inf)
    if alone > LARGEST_PENALTY and not _matches_all(lattice):
        raise ValueError(
            f"staying alone costs over {LARGEST_PENALTY:,.0f} times the spread of the cheapest "
            "weights, which is more than the grid can span"
        )
    reach = _reach(lattice, resolution)
    octaves = 2.0 ** np.arange(math.log2(reach) + 1)
    edges = np.concatenate([[-2 * reach], -octaves[::-1], [0], octaves])
    grid = Grid(edges, resolution.order + EXTRA_ORDER)
    if lattice.penalty > reach and _matches_all(lattice):
        return grid
    top = min(lattice.penalty, reach)
    steps = octaves[octaves < alone / 4]
    around = np.outer([1, -1], alone + np.concatenate([steps, -steps])).ravel()
    # A jump in the tail at x, or in the weights' density at w, gives g a kink at w − x.
    weights = lattice.edge_range[np.isfinite(lattice.edge_range)]
    loops = weights - lattice.gauge.edge + lattice.gauge.loop
    rough = np.append([top] * (top < reach), loops if lattice.loopy else [])
    kinks = np.subtract.outer(weights, rough).ravel()
    marks = np.concatenate([[0], rough, kinks, np.subtract.outer(weights, kinks).ravel(), around])
    return grid.cut(marks, max(-2 * reach, min(lattice.edge_range[0] - top, -top / 2) or -1), top)


def _matches_all(lattice: Lattice) -> bool:
    """Whether the fields stay small however much it costs to stay alone."""
    return lattice.ensemble.regular and lattice.z >= 3


def _reach(lattice: Lattice, resolution: Resolution) -> float:
    """Return a power of two beyond which the tails of the field are negligible.

    On a regular graph a field above x takes z − 1 offers above x, and each of those a weight above
    x/2 or a field below −x/2. On others, only a self-loop or the penalty is sure to limit it.
    A field below −x takes a weight below −x/2, or a field above x/2.
    """
    x = 2.0 ** np.arange(5, MOST_OCTAVES)
    low = lattice.edge_distribution(-x / 2) + lattice.loop_distribution(-x / 2)
    high = lattice.tail(x / 2, lattice.edge_distribution(x / 2) * _matches_all(lattice), 1)
    high[x / 2 > lattice.penalty] = 0
    negligible = x * (low + high) < MARGIN * math.exp(-resolution.depth)
    if not negligible.any():
        raise ValueError(
            f"the grid did not converge: the {lattice.name} law has too heavy a tail for "
            f"z = {lattice.ensemble.label}"
        )
    return float(x[negligible.argmax()])


def _newton(start: Fields, grid: Grid, kernel: Array) -> Fields:
    """Solve on `grid`, starting from the solution on another."""
    lattice, x, root = start.lattice, grid.nodes, np.sqrt(grid.weights)
    operator = kernel * (root / root[:, None])
    pairs, loop = lattice.orderings(2), 1 - lattice.loop_distribution(x)

    def tail(g: Array, removed: int) -> Array:
        # The true g only rises. On too wide a panel its polynomial may dip, and Φ must stay small.
        rising = np.maximum.accumulate(g)
        return loop * np.exp(lattice.log_tail(np.where(rising > 1, rising, g), removed))

    g = start.g_at(x)
    for _ in range(NEWTON_STEPS):
        residual = operator @ tail(g, 1) - g
        if abs(residual * tail(g, 2)).max() * max(1.0, pairs) > 1e-2:
            for _ in range(DAMPED_STEPS):  # full steps would flip a shift of h for ever
                g = (g + operator @ tail(g, 1)) / 2
            residual = operator @ tail(g, 1) - g
        change = np.linalg.solve(np.eye(g.size) + operator * (pairs * tail(g, 2)), residual)
        g = g + change
        # The error left is the square of this.
        if abs(change * tail(g, 2)).max() * max(1.0, pairs) < 1e-8:
            return Fields(lattice, grid, g)
    raise ValueError(f"the cavity equation did not converge for the {lattice.name} law")
