"""The kernels z ρ(y + y′) and z P(w < y + y′), projected on the polynomials of a grid.

For polynomials f and f′ on two panels, ∫∫ f(y) k(y + y′) f′(y′) = ∫ k(s) C(s) ds. The convolution
C is a polynomial on each of three segments, and vanishes at both ends. So with F(s) = z P(w < s)
the two kernels give −∫ F C′ and ∫ F C. They need only the Legendre coefficients of F on the
segments, which are found to rounding whatever jumps or divergences ρ has.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre

from rrgmatch.theory.grid import Grid, closed_rule, lagrange, panel_rule
from rrgmatch.theory.lattice import Array, Lattice

TOLERANCE = 2e-14
"""The error allowed in a Legendre coefficient of F, relative to 1 + F."""
MOST_SEGMENTS = 300_000


class Kernels:
    """Builds the matrices for one grid after another, keeping what the grids have in common.

    `quick` interpolates in the ratio of two panels' widths, which pays if hardly any ratio occurs
    twice. It rounds ten times worse.
    """

    def __init__(self, lattice: Lattice, order: int, quick: bool = False) -> None:
        self._lattice, self._order = lattice, order
        self._convolutions = _interpolated if quick else _convolutions
        self._segments = np.empty(0, complex)  # each as start + i × length, so that they sort
        self._series = np.empty((0, 2 * order))

    def matrix(self, grid: Grid, integrated: bool = False) -> Array:
        """Return z ρ(y + y′) at the nodes, or z P(w < y + y′) if `integrated`.

        Each entry is multiplied by the roots of its two quadrature weights.
        """
        order, count = self._order, grid.widths.size
        by_width = np.argsort(grid.widths)
        narrow, wide = (by_width[index] for index in np.triu_indices(count))
        h, k = grid.widths[wide], grid.widths[narrow]
        starts = grid.edges[wide] + grid.edges[narrow] + np.array([0 * k, k, h])
        series = self._lookup((starts + 1j * np.array([k, h - k, k])).T).reshape(h.size, -1)
        if not integrated:  # ∫ C′ = 0, so a constant in F would add nothing but rounding
            series[:, :: 2 * order] -= series[:, [0]]
        blocks = np.empty((h.size, order * order))
        for ratio in np.unique(k / h):
            alike = k / h == ratio
            blocks[alike] = series[alike] @ self._convolutions(order, ratio)[integrated]
        if integrated:
            blocks *= h[:, None]
        matrix = np.empty((count, order, count, order))
        matrix[wide, :, narrow, :] = blocks.reshape(-1, order, order)
        matrix[narrow, :, wide, :] = blocks.reshape(-1, order, order).transpose(0, 2, 1)
        return matrix.reshape(count * order, -1)

    def _lookup(self, segments: Array) -> Array:
        new = np.setdiff1d(segments, self._segments)
        places = np.searchsorted(self._segments, new)
        self._segments = np.insert(self._segments, places, new)
        self._series = np.insert(self._series, places, self._project(new, TOLERANCE), axis=0)
        return self._series[np.searchsorted(self._segments, segments)]

    def _project(self, segments: Array, tolerance: float) -> Array:
        """Return F's Legendre coefficients on each segment. Where F is rough, use two halves."""
        if segments.size > MOST_SEGMENTS:
            raise ValueError(
                f"the grid did not converge: the {self._lattice.name} law is too rough"
            )
        terms = 2 * self._order
        nodes, to_series = closed_rule(terms)
        ends = self._lattice.edge_distribution(segments.real + np.outer([0, 1], segments.imag))
        series = np.zeros((segments.size, terms))
        rising = ends[1] != ends[0]
        points = segments.real[rising, None] + segments.imag[rising, None] * nodes
        series[rising] = (
            self._lattice.edge_distribution(points) - ends[0, rising, None]
        ) @ to_series.T
        series[:, 0] += ends[0]
        rough = abs(series[:, -3:]).max(axis=1) > tolerance * (1 + ends[1])
        if rough.any():
            half = segments.imag[rough, None] / 2
            halves = segments.real[rough, None] + half * np.array([1j, 1 + 1j])
            distinct, index = np.unique(halves.ravel(), return_inverse=True)
            parts = self._project(distinct, 2 * tolerance)[index]
            series[rough] = parts.reshape(-1, 2 * terms) @ _joining(terms)
        return series


@lru_cache(maxsize=16)
def _joining(terms: int) -> Array:
    """Return the map from Legendre coefficients on two halves to those on the whole."""
    nodes, weights, _ = panel_rule(terms)
    own = weights * legendre.legvander(2 * nodes - 1, terms - 1).T
    whole = [legendre.legvander(nodes - 1 + half, terms - 1) for half in (0, 1)]
    return np.concatenate([own @ part * (np.arange(terms) + 0.5) for part in whole])


def _interpolated(order: int, ratio: float) -> tuple[Array, Array]:
    """Return `_convolutions`, which is √ratio times a polynomial of degree `order` in the ratio."""
    basis = ratio**0.5 * legendre.legvander(2 * ratio - 1, order)[0]
    density, distribution = np.tensordot(basis, _table(order), 1)
    return density, distribution


@lru_cache(maxsize=16)
def _table(order: int) -> Array:
    """Return the Legendre coefficients of that polynomial."""
    ratios, _, to_series = panel_rule(order + 1)
    maps = [np.array(_convolutions(order, ratio)) / ratio**0.5 for ratio in ratios]
    return np.tensordot(to_series, maps, 1)


@lru_cache(maxsize=512)
def _convolutions(order: int, ratio: float) -> tuple[Array, Array]:
    """Return the maps from F's coefficients on the segments to −∫ F C′ and ∫ F C.

    The panels are [0, 1] and [0, ratio]. Their polynomials are Lagrange's, normalised.
    """
    t, _, to_series = panel_rule(2 * order)
    inner, inner_rule, _ = panel_rule(order)
    zero, one = np.zeros_like(t), np.ones_like(t)
    lengths = np.array([ratio, 1 - ratio, ratio])
    s = np.array([[0], [ratio], [1]]) + lengths[:, None] * t
    # The second panel contributes between these fractions of its width.
    low, high = np.array([zero, zero, t]), np.array([t, one, one])
    second = low[..., None] + (high - low)[..., None] * inner
    first = s[..., None] - ratio * second
    weighted = (ratio * (high - low)[..., None] * inner_rule)[..., None] * lagrange(order, second)
    value, slope = (lagrange(order, first, n).swapaxes(-1, -2) @ weighted for n in (0, 1))
    start, end = lagrange(order, np.array([0.0, 1.0]))
    slope[0] += start[:, None] * lagrange(order, t)[:, None, :]
    slope[2] -= end[:, None] * lagrange(order, t)[:, None, :]

    moments = lengths[:, None, None] * to_series / (2 * np.arange(t.size)[:, None] + 1)
    norm = np.sqrt(ratio * np.outer(inner_rule, inner_rule)).ravel()
    density, distribution = (
        (moments @ part.reshape(3, t.size, -1)).reshape(-1, order * order) / norm
        for part in (-slope, value)
    )
    return density, distribution
