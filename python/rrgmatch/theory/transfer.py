"""The transfer operator along a cycle, K_δ = √D_δ R √D_δ.

R(y, y′) = ρ(y + y′) is the density of an edge's weight, and W(y, y′) = P(w < y + y′). D_δ is
diagonal: the probability that a vertex's best offer from outside the cycle is above y + δ/2, times
the mean number of ways for a path to go on, which is z − 1 on a regular graph.
docs/theory.md derives the cycle terms from them.
"""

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
        self._density = kernels.density(grid)

    def matrix(self, shift: float = 0.0) -> Array:
        """Return K_δ."""
        root = np.sqrt(self.fields.entering(self.grid.nodes + shift / 2))
        return np.asarray(root[:, None] * self._density * root)

    def eigenvalues(self, shift: float) -> Array:
        """Return the spectrum of K_δ, ascending."""
        matrix = self.matrix(shift)
        alive = (matrix**2).sum(axis=1) > NEGLIGIBLE_ROW
        kappa = np.linalg.eigvalsh(matrix[np.ix_(alive, alive)])
        return np.sort(np.pad(kappa, (0, alive.size - kappa.size)))

    def closure(self) -> tuple[Array, Array]:
        """Return W √D and the diagonal of −D′/2, for the factor ½ √D W (−D′) W √D of a cycle."""
        grid, entering = self.grid, self.fields.entering(self.grid.nodes)
        at_edges = np.append(self.fields.entering(grid.edges[:-1]), 0.0)  # 0 beyond the grid
        falling = -grid.slope_weights(entering, at_edges) / grid.weights
        return self._kernels.distribution(grid) * np.sqrt(entering), falling / 2

    def errors(self, closed: bool) -> Array:
        """Estimate each panel's error, as what its two highest polynomials add to short cycles.

        Those converge most slowly. They are tr K³ and, if `closed`, the traces with W for lengths
        3 and 4. In the latter, the polynomials are tried at the factor D′ and next to it.
        """
        order, count, matrix = self.grid.order, self.grid.widths.size, self.matrix()
        _, weights, to_series = panel_rule(order)
        two = to_series[-2:] / np.sqrt(weights * (2 * np.arange(order)[-2:, None] + 1))
        highest = np.kron(np.eye(count), two.T)
        once = matrix @ highest
        twice = matrix @ once
        pairs = [(once, twice)]
        if closed:
            step, falling = self.closure()
            inward = falling[:, None] * (step @ highest)
            left, right = step.T @ (falling[:, None] * highest), matrix @ (step.T @ highest)
            pairs += [(inward, step @ once), (inward, step @ twice)]
            pairs += [(left, right), (left, matrix @ right)]
        shares = sum(abs((one * other).sum(axis=0)) for one, other in pairs)
        return np.asarray(np.reshape(shares, (count, 2)).sum(axis=1))


def lay_transfer(lattice: Lattice, resolution: Resolution, closed: bool) -> tuple[Transfer, float]:
    """Return the operator on a grid that suits it, and the error that this leaves in a cycle term.

    `closed` also refines the grid for `Transfer.closure`, which the fractional problem needs.
    """
    fields = solve_fields(lattice, resolution)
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
        grid = grid.halved(too_wide)
