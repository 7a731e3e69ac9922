"""Cycle terms when a cycle may be half occupied: the fractional and the loopy problem.

With κ the eigenvalues of the transfer operator K_0, the term of length ℓ is Σ amplitude (−κ)^(ℓ−2).
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rrgmatch.theory.grid import Grid
from rrgmatch.theory.lattice import Array, Lattice
from rrgmatch.theory.resolution import Resolution
from rrgmatch.theory.transfer import lay_transfer


@dataclass(frozen=True)
class RelaxedCycles:
    """The eigenvectors, or modes, of K_0, and what each adds to a cycle term."""

    ratios: Array
    """−κ for each mode."""
    amplitudes: Array
    shift_modes: int
    """1 if no vertex may stay alone, else 0. The fields may then be raised and lowered by turns
    along a path at no cost, so K_0 has the eigenvalue 1. `ratios` leaves it out."""
    grid: Grid
    grid_error: float

    def term(self, length: int) -> float:
        """Return the term of one length."""
        return float(self.amplitudes @ self._powers(length - 2))

    def total(self, first: int, stride: int) -> float:
        """Return the sum over the lengths first, first + stride, ..."""
        return float(self.amplitudes @ (self._powers(first - 2) / (1 - self.ratios**stride)))

    def count(self, length: int) -> float:
        """Return tr K_0^ℓ/ℓ for an odd length ℓ."""
        return (self.shift_modes - float(self._powers(length).sum())) / length

    def decay_rate(self) -> float:
        """Return the largest ratio, in modulus."""
        return float(abs(self.ratios).max())

    def _powers(self, power: int) -> Array:
        signs = np.sign(self.ratios) if power % 2 else 1.0
        return np.asarray(signs * abs(self.ratios) ** float(power))


@lru_cache(maxsize=256)
def relaxed_cycles(lattice: Lattice, resolution: Resolution) -> RelaxedCycles:
    """Diagonalise K_0 and project the closed cycle and the open chain on its modes."""
    checked = relaxed_cycles(lattice, resolution.finer).grid if resolution.finer else None
    transfer, grid_error = lay_transfer(lattice, resolution, True, checked)
    kappa, modes = np.linalg.eigh(transfer.matrix())
    if not lattice.pinned:  # the shift mode, κ = 1, has no amplitude
        kappa, modes = kappa[:-1], modes[:, :-1]
    y = transfer.grid.nodes
    root = np.sqrt(transfer.grid.weights * transfer.fields.entering(y))
    chain = (root * transfer.fields.g_at(y)) @ modes * (root @ modes)
    step, falling = transfer.closure
    amplitudes = falling @ (step @ modes) ** 2 - kappa * chain
    ratios = -np.clip(kappa, 1e-15 - 1, 1 - 1e-15)
    return RelaxedCycles(ratios, amplitudes, int(not lattice.pinned), transfer.grid, grid_error)
