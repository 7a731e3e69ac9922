"""A grid on the real line, made of *panels*: intervals that each carry a Gauss quadrature rule.

A function is held by its values at the Gauss nodes, and so is a polynomial on each panel. A panel
is halved wherever that polynomial is not accurate enough.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


@cache
def panel_rule(order: int) -> tuple[Array, Array, Array]:
    """Return nodes and weights on [0, 1], and the map from values to Legendre coefficients."""
    nodes = legendre.leggauss(order)[0]
    to_series = np.asarray(np.linalg.inv(legendre.legvander(nodes, order - 1)), np.float64)
    return (1 + nodes) / 2, to_series[0], to_series  # more accurate than leggauss's weights


@cache
def closed_rule(order: int) -> tuple[Array, Array]:
    """Return Chebyshev nodes on [0, 1] with both ends, and the map to Legendre coefficients.

    Since the ends are among them, a monotonic function cannot have a step that they all miss.
    """
    nodes = -np.cos(np.linspace(0, np.pi, order))
    return (1 + nodes) / 2, np.asarray(np.linalg.inv(legendre.legvander(nodes, order - 1)))


def lagrange(order: int, t: Array, derivative: int = 0) -> Array:
    """Return the Lagrange polynomials of the Gauss nodes at `t` in [0, 1], along a last axis."""
    series = legendre.legder(panel_rule(order)[2], derivative, 2)
    return np.asarray(legendre.legvander(2 * t - 1, len(series) - 1) @ series)


@dataclass(frozen=True, eq=False)
class Grid:
    """Panels between `edges`, with `order` nodes each. The fewer distinct widths, the faster."""

    edges: Array
    order: int

    @cached_property
    def widths(self) -> Array:
        """The width of each panel."""
        return np.diff(self.edges)

    @cached_property
    def nodes(self) -> Array:
        """The nodes, ascending."""
        return self.points(panel_rule(self.order)[0]).ravel()

    @cached_property
    def weights(self) -> Array:
        """The quadrature weights."""
        return np.outer(self.widths, panel_rule(self.order)[1]).ravel()

    def points(self, t: Array) -> Array:
        """Return the points at the fractions `t` of each panel, a row for each panel."""
        return self.edges[:-1, None] + self.widths[:, None] * t

    def cut(self, marks: Array, low: float, high: float) -> "Grid":
        """Return the grid from `low` to `high`, with panels that also end at the `marks`."""
        edges = np.array([low, high])
        for edge in (*marks, *self.edges):
            if low < edge < high and abs(edges - edge).min() > 1e-13 * abs(edge):
                edges = np.append(edges, edge)
        return Grid(np.sort(edges), self.order)

    def halved(self, which: NDArray[np.bool_], corners: ArrayLike = ()) -> "Grid":
        """Return the grid with the chosen panels cut in two.

        One that ends at a corner, where the function is rough, is cut a quarter of the way in.
        """
        left, right = (np.isin(ends, corners) for ends in (self.edges[:-1], self.edges[1:]))
        fractions = 0.5 + right / 4 - left / 4
        cuts = (self.edges[:-1] + self.widths * fractions)[which]
        return Grid(np.union1d(self.edges, cuts), self.order)

    def series(self, values: Array) -> Array:
        """Return the Legendre coefficients of a function, a column for each panel."""
        return np.asarray(panel_rule(self.order)[2] @ values.reshape(-1, self.order).T)

    def interpolate(self, values: Array, x: Array, derivative: int = 0) -> Array:
        """Evaluate the piecewise polynomial through `values`, constant beyond the grid."""
        series = legendre.legder(self.series(values), derivative, 2) / self.widths**derivative
        return self._evaluate(series, x)

    def integral(self, values: Array, x: Array) -> Array:
        """Integrate that polynomial from the start of the grid to `x`."""
        series = self.series(values) * self.widths
        integrated = legendre.legint(series, lbnd=-1, scl=0.5)
        integrated[0, 1:] += np.cumsum(series[0])[:-1]
        return self._evaluate(integrated, x)

    def slope_weights(self, inside: Array, at_edges: Array) -> Array:
        """Return the quadrature weights for ∫ f dF, given F on the nodes and at the panels' ends.

        It integrates by parts, so F′ may jump or diverge.
        """
        nodes, weights, _ = panel_rule(self.order)
        last = lagrange(self.order, np.ones(1))
        rise = inside.reshape(-1, self.order) - at_edges[:-1, None]
        bulk = (rise * weights) @ lagrange(self.order, nodes, derivative=1)
        return np.asarray(np.outer(np.diff(at_edges), last) - bulk).ravel()

    def _evaluate(self, series: NDArray[np.floating], x: Array) -> Array:
        x = np.clip(x, self.edges[0], self.edges[-1])
        panel = np.searchsorted(self.edges[1:-1], x, side="right")
        t = 2 * (x - self.edges[panel]) / self.widths[panel] - 1
        return np.asarray(legendre.legval(t, series[:, panel], tensor=False))
