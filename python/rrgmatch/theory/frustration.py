"""What an odd cycle costs on top when it may not be half occupied: (1/ℓ) ∫ dδ tr K_δ^ℓ."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial import polynomial

from rrgmatch.theory.lattice import Array, Lattice
from rrgmatch.theory.resolution import Resolution
from rrgmatch.theory.transfer import Transfer

# The rule is the trapezoid in t, with δ = scale × ln(1 + e^t). It is logarithmic near δ = 0,
# where a cycle of length ℓ has its weight at δ ~ 1/ℓ, so that one rule serves every length.
FIRST_T = -80.0
FIRST_DIAGONALISED_T = -7.0
"""Below this the spectrum is interpolated between δ = 0 and the first few diagonalised shifts."""
ANCHORS = 3
NEGLIGIBLE_EIGENVALUE = 1e-5


@dataclass(frozen=True)
class Frustration:
    """The spectrum of K_δ at the nodes of a quadrature rule over δ."""

    weights: Array
    masses: Array
    """−ln κ of the top eigenvalue, which keeps its accuracy as κ → 1."""
    others: Array
    """The other eigenvalues, a row for each node."""
    slope: float
    """Derivative of the mass at δ = 0."""

    def term(self, length: int) -> float:
        """Return the excess of one odd length."""
        power = float(length)
        others = (np.sign(self.others) * abs(self.others) ** power).sum(axis=1)
        return float(self.weights @ (np.exp(-power * self.masses) + others)) / power

    def total(self) -> float:
        """Return the sum over odd lengths from 3 on, which is artanh κ − κ for each mode."""
        top = -np.log(np.tanh(self.masses / 2)) / 2 - np.exp(-self.masses)
        return float(self.weights @ (top + (np.arctanh(self.others) - self.others).sum(axis=1)))


@lru_cache(maxsize=64)
def frustration(lattice: Lattice, resolution: Resolution) -> Frustration:
    """Follow the spectrum of K_δ from δ = 0 until it has died out."""
    transfer = Transfer(lattice, resolution)
    scale = min(3.0, lattice.largest_weight / 3)
    t = np.arange(FIRST_T, 2 * transfer.grid.reach / scale, resolution.step)
    shifts = scale * np.logaddexp(0, t)
    weights = scale * resolution.step / (1 + np.exp(-t))
    small = int(np.searchsorted(t, FIRST_DIAGONALISED_T))

    origin = transfer.eigenvalues(0.0)
    masses, others = _spectra(transfer, shifts[small:], origin)
    anchors = shifts[small : small + ANCHORS]
    rise = np.column_stack([masses, others - origin[:-1]])[:ANCHORS] / anchors[:, None]
    series = polynomial.polyfit(anchors, rise, ANCHORS - 1)
    near = (shifts[:small] * polynomial.polyval(shifts[:small], series)).T
    return Frustration(
        weights[: small + masses.size],
        np.concatenate([near[:, 0], masses]),
        np.concatenate([origin[:-1] + near[:, 1:], others]),
        slope=float(series[0, 0]),
    )


def _spectra(transfer: Transfer, shifts: Array, origin: Array) -> tuple[Array, Array]:
    """Return masses and other eigenvalues. The top one at δ = 0 is 1 but for discretisation."""
    masses, others = [], []
    for shift in shifts:
        kappa = transfer.eigenvalues(shift)
        if kappa[-1] < NEGLIGIBLE_EIGENVALUE:
            break
        masses.append(math.log(origin[-1] / kappa[-1]))
        others.append(np.pad(kappa[:-1], (0, origin.size - kappa.size)))
    return np.array(masses), np.array(others)
