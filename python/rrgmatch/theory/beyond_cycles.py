"""υ, the part of the coefficient of 1/N that is not due to cycles.

docs/theory.md derives it. R, D, Φ and u are as in `transfer.py` and `fields.py`, and v = 1 − u.
"""

import numpy as np

from rrgmatch.model.ensembles import EnsembleLike
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.problems import Problem
from rrgmatch.theory.fields import Fields, field_integral
from rrgmatch.theory.kernels import Kernels
from rrgmatch.theory.lattice import posed
from rrgmatch.theory.public import OR_GAP, public
from rrgmatch.theory.ties import two_way_ties


@public(OR_GAP)
def upsilon(
    problem: str | Problem,
    z: EnsembleLike,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Estimate:
    """Return υ_z, the part of a in E_z(N) = E_z + a/N + … that is not due to cycles.

    On regular graphs it is −(z − 1)/(z J2) in the assignment problem, and 0 in the others. On other
    graphs it comes from the spread of the degrees. Both arguments are heuristic.

    Examples
    --------
    >>> round(upsilon("ap", 3).value, 6)
    -1.542285
    """
    problem, lattice = posed(problem, z, law, penalty, or_gap=True)
    if problem.bipartite:
        return -(1 - 1 / lattice.z) / two_way_ties(z, law)
    if lattice.ensemble.regular or problem.difference:
        return Estimate(0.0, 0.0)
    # ψ is a difference of terms as large as the mean number of ways for a path to go on.
    size = 1 + lattice.z * lattice.orderings(2) if lattice.ensemble.edge_noise is None else 10
    return lattice.scaled(field_integral(lattice, _degree_term, amplified=size))


def _degree_term(fields: Fields) -> float:
    """Sum the effect of a finite graph holding each small tree a little too often or rarely."""
    lattice, grid, z = fields.lattice, fields.grid, fields.lattice.z
    root, entering = np.sqrt(grid.weights), fields.entering(grid.nodes)
    kernel = Kernels(lattice, grid.order).matrix(grid)  # z R, so that D R = entering × kernel
    step = entering[:, None] * kernel
    response, g = np.eye(root.size) + step, root * fields.g
    noise = lattice.ensemble.edge_noise
    if noise is not None:  # −z ⟨v|D|v⟩, and z E″(z) less if the number of edges is fixed
        curvature = 2 * g @ np.linalg.solve(response, entering * g) / z
        return float(-g @ (entering * g) + (noise - 1) / 2 * curvature)
    onward = z * lattice.orderings(2)
    psi = root * (entering * (z - fields.g) - onward * fields.tail(grid.nodes))
    return float(psi @ kernel @ psi + g @ step @ step @ np.linalg.solve(response, psi)) / z
