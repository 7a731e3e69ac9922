"""Gauss panels on the real line, laid so that the jumps of ρ(y + y′) cut them corner to corner."""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from rrgmatch.theory.lattice import Array, Lattice

PANEL_DEPTH = 5 / 3
"""The widest panel, in decay lengths of the tail of the fields."""


@cache
def _panel_rule(order: int) -> tuple[Array, Array, Array]:
    """Return nodes and weights on [−1, 1], and the map from values to Legendre coefficients."""
    nodes, weights = legendre.leggauss(order)
    return nodes, weights, np.asarray(np.linalg.inv(legendre.legvander(nodes, order - 1)))


def _panel_step(order: int) -> Array:
    """Return the symmetric matrix that stands for θ(t + t′) under the Gauss rule.

    Row a, times the weights, integrates the interpolating polynomial from −t_a to 1.
    """
    nodes, weights, to_legendre = _panel_rule(order)
    primitive = legendre.legint(to_legendre, lbnd=1)
    return np.asarray(-legendre.legvander(-nodes, order) @ primitive / weights)


@dataclass(frozen=True)
class Grid:
    """Equal panels, `side` of them on each side of 0, with `order` nodes each.

    The largest weight is `period` panels long. That number is even, or so large that no two
    points of the grid add up to it.
    """

    width: float
    side: int
    order: int
    period: int

    @property
    def reach(self) -> float:
        """The end of the grid."""
        return self.width * self.side

    @cached_property
    def panels(self) -> NDArray[np.int64]:
        """The panel of each node; panel i starts at i × width."""
        return np.repeat(np.arange(-self.side, self.side), self.order)

    @cached_property
    def nodes(self) -> Array:
        """The nodes, ascending."""
        within = np.tile(_panel_rule(self.order)[0], 2 * self.side)
        return self.width * (self.panels + (1 + within) / 2)

    @cached_property
    def weights(self) -> Array:
        """The quadrature weights."""
        return np.tile(_panel_rule(self.order)[1], 2 * self.side) * self.width / 2

    def step(self, edge: int) -> Array:
        """Return the kernel θ(y + y′ − edge × width)."""
        past = np.add.outer(self.panels, self.panels) + 1 - edge
        return np.where(past == 0, self._cut(), past > 0)

    def volterra_step(self, edge: int) -> Array:
        """Return the part of `step` that is not smooth on pairs of panels.

        It vanishes unless y′ is nearer than y to a multiple of the largest weight. A product of
        such kernels therefore has no trace, and any trace found is discretisation error.
        """
        past = np.add.outer(self.panels, self.panels) + 1 - edge
        approaching = self.panels % self.period >= self.period // 2
        return np.where(past == 0, self._cut() - approaching[:, None], 0.0)

    def _cut(self) -> Array:
        return np.tile(_panel_step(self.order), (2 * self.side, 2 * self.side))

    def interpolate(self, values: Array, x: Array, derivative: int = 0) -> Array:
        """Evaluate the piecewise polynomial through `values`, constant beyond the grid."""
        position = np.clip(x / self.width, -self.side, self.side)
        panel = np.minimum(np.floor(position), self.side - 1)
        series = _panel_rule(self.order)[2] @ values.reshape(-1, self.order).T
        local = legendre.legder(series, derivative, 2 / self.width)[
            :, panel.astype(int) + self.side
        ]
        return np.asarray(legendre.legval(2 * (position - panel) - 1, local, tensor=False))


def lay_grid(lattice: Lattice, order: int, depth: float) -> Grid:
    """Return a grid that follows the fields until their tail is about exp(−depth)."""
    largest = lattice.largest_weight
    decay_length = 1 / (2 - lattice.rate)
    widest = PANEL_DEPTH * decay_length
    # Bounded weights give a doubly exponential tail, on the scale of the largest weight.
    reach = min(depth * decay_length, largest * math.log(depth))
    if largest > 2 * (reach + widest):
        side = math.ceil(reach / widest)
        return Grid(widest, side, order, period=4 * side)
    period = 2 * math.ceil(largest / (2 * widest))
    return Grid(largest / period, math.ceil(reach * period / largest), order, period)
