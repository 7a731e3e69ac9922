"""The transfer operator along a cycle, K_δ = (z − 1) √D_δ R √D_δ with D_δ = Φ̂(y + δ/2)."""

import numpy as np

from rrgmatch.theory.fields import solve_fields
from rrgmatch.theory.grid import lay_grid
from rrgmatch.theory.kernels import density_kernel
from rrgmatch.theory.lattice import Array, Lattice
from rrgmatch.theory.resolution import Resolution


class Transfer:
    """K_δ and its relatives as symmetric matrices, quadrature weights included."""

    def __init__(self, lattice: Lattice, resolution: Resolution) -> None:
        self.lattice = lattice
        self.fields = solve_fields(lattice, resolution)
        self.grid = lay_grid(lattice, resolution.order, resolution.depth)
        self.density = density_kernel(lattice, self.grid)

    def root(self, shift: float = 0.0) -> Array:
        """Return √D_δ, times the root of the weights and of (z − 1)/z."""
        entering = self.fields.tail(self.grid.nodes + shift / 2, removed=2)
        return np.sqrt((1 - 1 / self.lattice.z) * self.grid.weights * entering)

    def dress(self, kernel: Array, shift: float = 0.0) -> Array:
        """Return (z − 1) √D_δ A √D_δ, given the kernel z A."""
        root = self.root(shift)
        return np.asarray(root[:, None] * kernel * root)

    def eigenvalues(self, shift: float) -> Array:
        """Return the spectrum of K_δ, ascending."""
        # Past the fields' own grid D_δ is 0, and y < 0 couples only to y′ > −y.
        alive = abs(self.grid.nodes) < self.fields.grid.reach + self.grid.width - shift / 2
        kernel = self.dress(self.density, shift)[np.ix_(alive, alive)]
        return np.asarray(np.linalg.eigvalsh(kernel))
