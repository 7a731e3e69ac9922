"""The transfer operator along a cycle, K_δ = √D_δ R √D_δ.

R(y, y′) = ρ(y + y′) is the density of an edge's weight, and W(y, y′) = P(w < y + y′). D_δ is
diagonal: the probability that a vertex's best offer from outside the cycle is above y + δ/2, times
the mean number of ways for a path to go on, which is z − 1 on a regular graph.
docs/theory.md derives the cycle terms from them.
"""

import math
from functools import cached_property

import numpy as np

from rrgmatch.theory.fields import Fields, solve_fields
from rrgmatch.theory.grid import Grid, panel_rule
from rrgmatch.theory.kernels import Kernels
from rrgmatch.theory.lattice import Array, Lattice
from rrgmatch.theory.resolution import SAFETY, Resolution

EXTRA_ORDER = 2
"""More nodes in each panel for the terms with W. They converge slowly, but need K_0 alone."""
NEGLIGIBLE_ROW = 1e-16
"""Dropping a row and column of K changes its traces by less than the row's sum of squares."""


class Transfer:
    """K_δ and its relatives as symmetric matrices, quadrature weights included."""

    def __init__(self, fields: Fields, grid: Grid, kernels: Kernels) -> None:
        self.fields, self.grid, self._kernels = fields, grid, kernels
        self._density = kernels.matrix(grid)
        self._squares = self._density**2

    def matrix(self) -> Array:
        """Return K_0."""
        root = np.sqrt(self.fields.entering(self.grid.nodes))
        return np.asarray(root[:, None] * self._density * root)

    def eigenvalues(self, shift: float) -> Array:
        """Return the spectrum of K_δ, ascending."""
        entering = self.fields.entering(self.grid.nodes + shift / 2)
        alive = entering * (self._squares @ entering) > NEGLIGIBLE_ROW
        root = np.sqrt(entering[alive])
        kappa = np.linalg.eigvalsh(root[:, None] * self._density[alive][:, alive] * root)
        return np.sort(np.pad(kappa, (0, alive.size - kappa.size)))

    @cached_property
    def closure(self) -> tuple[Array, Array]:
        """W √D and the diagonal of −D′/2. They make ½ √D W (−D′) W √D, which closes a cycle."""
        grid, entering = self.grid, self.fields.entering(self.grid.nodes)
        at_edges = np.append(self.fields.entering(grid.edges[:-1]), 0.0)  # 0 beyond the grid
        falling = -grid.slope_weights(entering, at_edges) / grid.weights
        return self._kernels.matrix(grid, integrated=True) * np.sqrt(entering), falling / 2

    def errors(self, closed: bool) -> Array:
        """Estimate each panel's error, as what its two highest polynomials add to short cycles.

        Those converge most slowly. They are tr K³ and, if `closed`, the fractional terms of lengths
        3 and 4, which contain `closure`. There the polynomials are tried at D′ and next to it.
        """
        order, matrix = self.grid.order, self.matrix()
        _, weights, to_series = panel_rule(order)
        two = to_series[-2:] / np.sqrt(weights * (2 * np.arange(order)[-2:, None] + 1))

        def highest(rows: Array) -> Array:
            """Project each panel's rows on its two Legendre polynomials of highest degree."""
            return np.asarray(two @ rows.reshape(-1, order, len(rows))).reshape(-1, len(rows))

        once = highest(matrix)
        twice = once @ matrix
        pairs = [(once, twice)]
        if closed:
            step, falling = self.closure
            inward = (highest(step.T) * falling) @ step
            left, right = highest(falling[:, None] * step) @ matrix, highest(step)
            pairs += [(inward, once), (inward, twice), (left, right), (left, right @ matrix)]
        shares = sum(abs(np.vecdot(one, other)) for one, other in pairs)
        return np.asarray(np.reshape(shares, (-1, 2)).sum(axis=1))


def lay_transfer(
    lattice: Lattice, resolution: Resolution, finer: Grid | None, closed: bool = False
) -> tuple[Transfer, float]:
    """Return the operator on a grid that suits it, and the error that this leaves in a cycle term.

    `closed` also refines the grid for `Transfer.closure`, which the fractional problem needs.
    The coarse resolution takes the `finer` one's grid, with two nodes fewer in each panel.
    """
    fields = solve_fields(lattice, resolution)
    if finer:
        grid = Grid(finer.edges, finer.order - 2)
        return Transfer(fields, grid, Kernels(lattice, grid.order)), math.inf
    grid = Grid(fields.grid.edges, resolution.order + closed * EXTRA_ORDER)
    transfer, error = refine(fields, grid, Kernels(lattice, grid.order), resolution, closed)
    return transfer, error + fields.grid_error


def refine(
    fields: Fields,
    grid: Grid,
    kernels: Kernels,
    resolution: Resolution,
    closed: bool = False,
    margin: float = 1.0,
) -> tuple[Transfer, float]:
    """Halve the panels until the traces have converged. `margin` scales the error allowed."""
    while True:
        transfer = Transfer(fields, grid, kernels)
        errors = transfer.errors(closed)
        too_wide = resolution.too_wide(errors, fields.lattice.name, margin)
        if not too_wide.any():
            return transfer, SAFETY * float(errors.sum())
        # A cycle's kernels are all rough at once where y is half an end of the weights' range.
        grid = grid.halved(too_wide, fields.lattice.edge_range / 2)
