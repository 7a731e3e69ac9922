"""The kernels ρ(y + y′) and P(w < y + y′) on a grid, times z so that they survive z → ∞."""

import numpy as np

from rrgmatch.theory.grid import Grid
from rrgmatch.theory.lattice import Array, Lattice


def density_kernel(lattice: Lattice, grid: Grid, volterra: bool = False) -> Array:
    """Return z ρ(y + y′), or its Volterra part."""
    start, end = _steps(grid, volterra)
    return 2 * lattice.law.pdf(_weight(lattice, grid)) * (start - end)


def distribution_kernel(lattice: Lattice, grid: Grid, volterra: bool = False) -> Array:
    """Return z P(w < y + y′), or its Volterra part."""
    start, end = _steps(grid, volterra)
    return lattice.z * (lattice.law.cdf(_weight(lattice, grid)) * (start - end) + end)


def _steps(grid: Grid, volterra: bool) -> tuple[Array, Array]:
    step = grid.volterra_step if volterra else grid.step
    return step(0), step(grid.period)


def _weight(lattice: Lattice, grid: Grid) -> Array:
    """Return y + y′ in the law's units. Cut panels need it one panel past the support."""
    total = np.add.outer(grid.nodes, grid.nodes)
    near: Array = np.clip(total, -grid.width, lattice.largest_weight + grid.width)
    return lattice.rate * near
