"""What an odd cycle costs on top when it may not be half occupied: (1/ℓ) ∫ dδ tr K_δ^ℓ."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.polynomial import polynomial

from rrgmatch.theory.fields import solve_fields
from rrgmatch.theory.grid import Grid
from rrgmatch.theory.kernels import Kernels
from rrgmatch.theory.lattice import Array, Lattice
from rrgmatch.theory.resolution import Resolution
from rrgmatch.theory.transfer import Transfer, lay_transfer, refine

# The integral is a trapezoid rule in t, with δ = c sinh(ln(1 + e^t)/3). A cycle of length ℓ gets
# most from δ ~ 1/ℓ, so the nodes are spaced logarithmically near 0, and serve every length. Further
# out they are evenly spaced, and at last they spread again to follow a heavy tail.
SCALE, EVEN_STRETCH = 1.4, 3.0
FIRST_T, LAST_T = -80.0, 120.0
FIRST_DIAGONALISED_T = -7.0
"""Below this the spectrum is interpolated between δ = 0 and the first few δ above it."""
ANCHORS = 3
"""How many such δ the interpolation uses."""
NEGLIGIBLE_TERM = 1e-14
MARGIN = 100.0
"""With a penalty every δ has its own grid, which may leave this many times the usual error."""


@dataclass(frozen=True)
class Frustration:
    """The spectrum of K_δ at the nodes of a quadrature rule over δ."""

    weights: Array
    masses: Array
    """−ln κ of the top eigenvalue, which keeps its accuracy as κ → 1."""
    others: Array
    """The other eigenvalues, a row for each node."""
    grid: Grid
    grid_error: float

    def term(self, length: int) -> float:
        """Return the excess of one odd length."""
        power = float(length)
        node, mode = np.nonzero(abs(self.others) > 1e-30 ** (1 / power))  # underflow is slow
        kappa = self.others[node, mode]
        others = self.weights[node] @ (np.sign(kappa) * abs(kappa) ** power)
        return float(self.weights @ np.exp(-power * self.masses) + others) / power

    def total(self) -> float:
        """Return the sum over odd lengths from 3 on, which is artanh κ − κ for each mode."""
        top = -np.log(np.tanh(self.masses / 2)) / 2 - np.exp(-self.masses)
        return float(self.weights @ (top + (np.arctanh(self.others) - self.others).sum(axis=1)))


def frustration(
    lattice: Lattice, resolution: Resolution, length: int | None
) -> tuple[float, float]:
    """Return the excess of one odd length, or of all, and the error that the grids leave in it."""
    fields = solve_fields(lattice, resolution)
    # A penalty that is never paid, and leaves the top eigenvalue at 1, is as good as none.
    if not fields.capped or (fields.unmatched() < 1e-13 and _gap(lattice, resolution) < 1e-11):
        spectra = _on_one_grid(lattice, resolution)
        return spectra.total() if length is None else spectra.term(length), spectra.grid_error
    if length is None:
        return _integrate(lattice, resolution, lambda kappa: np.arctanh(kappa) - kappa)
    return _integrate(lattice, resolution, lambda k: np.sign(k) * abs(k) ** float(length) / length)


def _integrate(
    lattice: Lattice, resolution: Resolution, share: Callable[[Array], Array]
) -> tuple[float, float]:
    """Integrate over δ what each eigenvalue adds, when the fields stop at a penalty p.

    A cycle counts only if its weights are below 2p − δ. So the integrand has a kink wherever that
    passes an end of their range.
    """
    from scipy.integrate import quad

    lightest = lattice.own_weight(lattice.law.span[0])
    last = max(2 * lattice.penalty - lightest, 0.0)
    kinks = 2 * lattice.penalty - np.append(lattice.edge_range[1], [0.0] * (lightest < -1))
    gap = max(_gap(lattice, resolution), 1e-8)
    aim = 10 * MARGIN * math.exp(-resolution.depth)
    errors = {}

    def integrand(t: float, low: float, high: float) -> float:
        # The nodes crowd logarithmically towards `low` and `high`, just outside the piece.
        shift = low + (high - low) / (1 + math.exp(-t))
        kappa, errors[shift] = _spectrum(lattice, resolution, shift)
        return (shift - low) * (high - shift) / (high - low) * float(share(kappa).sum())

    value, error = 0.0, solve_fields(lattice, resolution).grid_error
    for piece in pairwise(np.unique(np.clip([0, *kinks, last], 0, last))):
        low, high = piece[0] - gap - min(piece[0], 1), piece[1] + 4
        start, end = (math.log((shift - low) / (high - shift)) for shift in piece)
        part, miss, *_ = quad(integrand, start, end, (low, high), 1, aim, aim, limit=20)
        value, error = value + part, error + miss
    shifts = sorted(errors)
    return value, error + float(np.trapezoid([errors[shift] for shift in shifts], shifts))


def _gap(lattice: Lattice, resolution: Resolution) -> float:
    """Return how far the top eigenvalue of K_0 is below 1."""
    return 1 - float(_spectrum(lattice, resolution, 0.0)[0].max(initial=0.0))


@lru_cache(maxsize=4096)
def _spectrum(lattice: Lattice, resolution: Resolution, shift: float) -> tuple[Array, float]:
    """Return the eigenvalues of K_δ when the fields stop at a penalty, and the grid's error.

    D jumps there, so a panel must end there. Hence D stays put, and the weights are raised by δ.
    """
    fields, top = solve_fields(lattice, resolution), lattice.penalty
    raised = replace(lattice, gauge=lattice.gauge._replace(edge=lattice.gauge.edge + shift))
    weights = raised.edge_range[np.isfinite(raised.edge_range)]
    low = max(raised.edge_range[0] - top, fields.grid.edges[0])
    if low >= top:
        return np.zeros(0), 0.0
    # The panels narrow towards the corners that `refine` describes.
    steps = 4.0 ** np.arange(-1, max(0, math.log(top - low, 4)))
    around = np.add.outer(
        np.append(weights[:1], [shift] * (weights.size == 0)) / 2, [0, *steps, *-steps]
    )
    marks = np.concatenate([weights - top, weights / 2, around.ravel()])
    grid = Grid(fields.grid.edges, resolution.order).cut(marks, low, top)
    kernels = Kernels(raised, grid.order, quick=True)
    transfer, error = refine(fields, grid, kernels, resolution, margin=MARGIN)
    return np.clip(transfer.eigenvalues(0.0), 1e-15 - 1, 1 - 1e-15), error


@lru_cache(maxsize=64)
def _on_one_grid(lattice: Lattice, resolution: Resolution) -> Frustration:
    """Follow the spectrum of K_δ from δ = 0 until it has died out."""
    checked = _on_one_grid(lattice, resolution.finer).grid if resolution.finer else None
    transfer, grid_error = lay_transfer(lattice, resolution, False, checked)
    t = np.arange(FIRST_T, LAST_T, resolution.step)
    even = np.logaddexp(0, t) / EVEN_STRETCH
    shifts = SCALE * EVEN_STRETCH * np.sinh(even)
    weights = SCALE * resolution.step * np.cosh(even) / (1 + np.exp(-t))
    small = int(np.searchsorted(t, FIRST_DIAGONALISED_T))

    origin = transfer.eigenvalues(0.0)
    masses, others = _spectra(transfer, shifts[small:], origin[-1])
    anchors = shifts[small : small + ANCHORS]
    rise = np.column_stack([masses, others - origin[:-1]])[:ANCHORS] / anchors[:, None]
    series = polynomial.polyfit(anchors, rise, ANCHORS - 1)
    near = (shifts[:small] * polynomial.polyval(shifts[:small], series)).T
    return Frustration(
        weights[: small + masses.size],
        np.concatenate([near[:, 0], masses]),
        np.concatenate([origin[:-1] + near[:, 1:], others]),
        transfer.grid,
        grid_error,
    )


def _spectra(transfer: Transfer, shifts: Array, top: float) -> tuple[Array, Array]:
    """Return `masses` and `others`. `top` is the grid's value for κ = 1, at δ = 0."""
    masses, others = [], []
    for shift in shifts:
        kappa = transfer.eigenvalues(shift)
        if kappa[-1] ** 3 * (1 + shift) < NEGLIGIBLE_TERM:
            break
        masses.append(math.log(top / kappa[-1]))
        others.append(kappa[:-1])
    return np.array(masses), np.array(others)
