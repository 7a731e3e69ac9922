"""Cycle terms when a cycle may be half occupied: the fractional and the loopy problem.

With κ the eigenvalues of the transfer operator K_0, the term of length ℓ is Σ amplitude (−κ)^(ℓ−2).
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from rrgmatch.model.estimate import Estimate
from rrgmatch.theory.grid import Grid
from rrgmatch.theory.lattice import Array, Lattice
from rrgmatch.theory.resolution import FINE, Resolution, converged
from rrgmatch.theory.transfer import lay_transfer

FLOOR = 1e-10
"""Allowance for the rounding error of a cycle term."""


class Modes:
    """The eigenvectors, or modes, of K_0: the `amplitudes` of each, and its ratio −κ.

    If no vertex may stay alone, the fields can be raised and lowered by turns along a path at no
    cost. That mode has κ = 1 and no amplitude. It is left out, and `shift_modes` is then 1.
    """

    def __init__(self, lattice: Lattice, resolution: Resolution) -> None:
        finer = solve_modes(lattice, resolution.finer).grid if resolution.finer else None
        transfer, self.grid_error = lay_transfer(lattice, resolution, finer, closed=True)
        self.grid: Grid = transfer.grid
        self.shift_modes = int(not lattice.pinned)
        kappa, modes = np.linalg.eigh(transfer.matrix())
        if self.shift_modes:
            kappa, modes = kappa[:-1], modes[:, :-1]
        y, (step, falling) = self.grid.nodes, transfer.closure
        root = np.sqrt(self.grid.weights * transfer.fields.entering(y))
        chain = (root * transfer.fields.g_at(y)) @ modes * (root @ modes)
        self.amplitudes: Array = falling @ (step @ modes) ** 2 - kappa * chain
        self.ratios: Array = -np.clip(kappa, 1e-15 - 1, 1 - 1e-15)

    def terms(self, first: int, stride: int | None) -> float:
        """Return the term of one length, or the sum over the lengths first, first + stride, ..."""
        powers = self._powers(first - 2)
        return float(self.amplitudes @ (powers / (1 - self.ratios**stride) if stride else powers))

    def count(self, length: int) -> float:
        """Return the mean number of half-occupied cycles of an odd length ℓ, tr K_0^ℓ/ℓ."""
        return (self.shift_modes - float(self._powers(length).sum())) / length

    def parity_factor(self) -> float:
        """Return Ω = exp 2 [1 + Σ (1/ℓ − `count`)], with the sum over the odd lengths ℓ ≥ 3."""
        return math.exp(2 + 2 * float((np.arctanh(self.ratios) - self.ratios).sum()))

    def decay_rate(self) -> float:
        """Return the largest ratio, in modulus."""
        return float(abs(self.ratios).max())

    def _powers(self, power: int) -> Array:
        signs = np.sign(self.ratios) if power % 2 else 1.0
        return np.asarray(signs * abs(self.ratios) ** float(power))


solve_modes: Callable[[Lattice, Resolution], Modes] = lru_cache(maxsize=256)(Modes)


def from_modes(lattice: Lattice, quantity: Callable[[Modes], float]) -> Estimate:
    """Return a quantity that is computed from the modes, with its error."""
    floor = FLOOR + solve_modes(lattice, FINE).grid_error
    return converged(lambda resolution: quantity(solve_modes(lattice, resolution)), floor)
