"""What the spread of the degrees adds to the coefficient of 1/N, besides the cycle terms.

A finite graph holds each small tree a little more or less often than the infinite one does.
docs/theory.md sums the effect. R, D, Φ and u are as in `transfer.py` and `fields.py`; v = 1 − u.
"""

import numpy as np

from rrgmatch.model.estimate import Estimate
from rrgmatch.theory.fields import Fields, solve_fields
from rrgmatch.theory.kernels import Kernels
from rrgmatch.theory.lattice import Lattice
from rrgmatch.theory.resolution import FINE, ROUNDING, converged


def degree_term(lattice: Lattice) -> Estimate:
    """Return υ on a graph that is not regular, in the lattice's units."""
    # ψ is a difference of terms as large as the mean number of ways for a path to go on.
    branching = lattice.branching
    size = 10 if branching.poisson else 1 + lattice.z * branching.orderings(2)
    floor = size * (ROUNDING + solve_fields(lattice, FINE).grid_error)
    return converged(lambda resolution: _degree_term(solve_fields(lattice, resolution)), floor)


def _degree_term(fields: Fields) -> float:
    lattice, grid, z = fields.lattice, fields.grid, fields.lattice.z
    root, entering = np.sqrt(grid.weights), fields.entering(grid.nodes)
    kernel = Kernels(lattice, grid.order).density(grid)  # z R, so that D R = entering × kernel
    step = entering[:, None] * kernel
    response, g = np.eye(root.size) + step, root * fields.g
    noise = lattice.branching.ensemble.edge_noise
    if noise is not None:  # −z ⟨v|D|v⟩, and z E″(z) less if the number of edges is fixed
        curvature = 2 * g @ np.linalg.solve(response, entering * g) / z
        return float(-g @ (entering * g) + (noise - 1) / 2 * curvature)
    onward = z * lattice.branching.orderings(2)
    psi = root * (entering * (z - fields.g) - onward * fields.tail(grid.nodes))
    return float(psi @ kernel @ psi + g @ step @ step @ np.linalg.solve(response, psi)) / z
