"""What an odd cycle costs on top when it may not be half occupied: (1/ℓ) ∫ dδ tr K_δ^ℓ.

An eigenvalue κ of K_δ is held as its sign and its *rate* −ln |κ|, which stays accurate as κ → 1.
"""

import math
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.polynomial import polynomial

from rrgmatch.theory.fields import solve_fields
from rrgmatch.theory.grid import Grid
from rrgmatch.theory.kernels import Kernels
from rrgmatch.theory.lattice import Array, Lattice
from rrgmatch.theory.resolution import Resolution
from rrgmatch.theory.transfer import lay_transfer, refine

# The integral is a trapezoid rule in t, with δ = c sinh(ln(1 + e^t)/3). A cycle of length ℓ gets
# most from δ ~ 1/ℓ, so the nodes are spaced logarithmically near 0, and serve every length. Further
# out they are evenly spaced, and at last they spread again to follow a heavy tail.
SCALE, EVEN_STRETCH = 1.4, 3.0
FIRST_T, LAST_T = -80.0, 120.0
FIRST_DIAGONALISED_T, ANCHORS = -7.0, 3
"""Below this t, rounding would hide how K_δ differs from K_0. Its eigenvalues are then read off a
polynomial in δ, through their values at δ = 0 and at this many nodes above."""
NEGLIGIBLE_TERM = 1e-14
MARGIN = 100.0
"""With a penalty every δ has its own grid, which may leave this many times the usual error."""


def frustration(
    lattice: Lattice, resolution: Resolution, length: int | None
) -> tuple[float, float]:
    """Return the excess of one odd length, or of all, and the error that the grids leave in it."""
    fields = solve_fields(lattice, resolution)
    # A penalty that is never paid, and leaves the top eigenvalue at 1, is as good as none.
    if not fields.capped or (fields.unmatched() < 1e-13 and _gap(lattice, resolution) < 1e-11):
        weights, rates, grid_error, _ = _on_one_grid(lattice, resolution)
        return _excess(weights, rates, length), grid_error
    return _up_to_penalty(lattice, resolution, length)


def _excess(weights: Array, rates: Array, length: int | None) -> float:
    """Sum κ^ℓ/ℓ over the eigenvalues, with `weights` that hold their signs."""
    if length is None:  # the sum over odd ℓ ≥ 3 is artanh κ − κ
        return float(weights @ (-np.log(np.tanh(rates / 2)) / 2 - np.exp(-rates)))
    alive = rates < 70 / length  # the others are below 1e-30, and underflow is slow
    return float(weights[alive] @ np.exp(-float(length) * rates[alive])) / length


@lru_cache(maxsize=64)
def _on_one_grid(lattice: Lattice, resolution: Resolution) -> tuple[Array, Array, float, Grid]:
    """Follow the spectrum of K_δ from δ = 0 until it has died out.

    Returns the weights and rates for `_excess`, the error that the grid leaves, and the grid.
    """
    finer = _on_one_grid(lattice, resolution.finer)[-1] if resolution.finer else None
    transfer, grid_error = lay_transfer(lattice, resolution, finer)
    t = np.arange(FIRST_T, LAST_T, resolution.step)
    even = np.logaddexp(0, t) / EVEN_STRETCH
    shifts = SCALE * EVEN_STRETCH * np.sinh(even)
    weights = SCALE * resolution.step * np.cosh(even) / (1 + np.exp(-t))
    near, far = np.split(shifts, [np.searchsorted(t, FIRST_DIAGONALISED_T)])

    # A row has the top eigenvalue last, as its rate. The grid's value at δ = 0 counts as κ = 1.
    first, rows = transfer.eigenvalues(0.0), []
    for shift in far:
        kappa = transfer.eigenvalues(shift)
        if kappa[-1] ** 3 * (1 + shift) < NEGLIGIBLE_TERM:
            break
        rows.append(np.append(kappa[:-1], math.log(first[-1] / kappa[-1])))
    origin, anchors = np.append(first[:-1], 0.0), far[:ANCHORS]
    slopes = polynomial.polyfit(anchors, (rows[:ANCHORS] - origin) / anchors[:, None], ANCHORS - 1)
    table = np.vstack([origin + (near * polynomial.polyval(near, slopes)).T, rows])

    node, mode = np.nonzero(abs(table[:, :-1]) ** 3 > NEGLIGIBLE_TERM * 1e-10)
    others = table[node, mode]
    signed = np.append(weights[: len(table)], weights[node] * np.sign(others))
    return signed, np.append(table[:, -1], -np.log(abs(others))), grid_error, transfer.grid


def _up_to_penalty(
    lattice: Lattice, resolution: Resolution, length: int | None
) -> tuple[float, float]:
    """Do the integral over δ adaptively, when the fields stop at a penalty p.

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
        excess = _excess(np.sign(kappa), -np.log(abs(kappa)), length)
        return (shift - low) * (high - shift) / (high - low) * excess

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
    """Return the non-zero eigenvalues of K_δ under a penalty, and the grid's error.

    D jumps at the penalty, where a panel must end. So D stays put, and the weights are raised by δ.
    """
    fields, top = solve_fields(lattice, resolution), lattice.penalty
    raised = replace(lattice, gauge=lattice.gauge._replace(edge=lattice.gauge.edge + shift))
    weights = raised.edge_range[np.isfinite(raised.edge_range)]
    low = max(raised.edge_range[0] - top, fields.grid.edges[0])
    if low >= top:
        return np.zeros(0), 0.0
    # The panels narrow towards half the least weight, where a cycle's kernels are all rough.
    steps = 4.0 ** np.arange(-1, max(0, math.log(top - low, 4)))
    around = (weights[0] if weights.size else shift) / 2 + np.array([0, *steps, *-steps])
    marks = np.concatenate([weights - top, weights / 2, around])
    grid = Grid(fields.grid.edges, resolution.order).cut(marks, low, top)
    kernels = Kernels(raised, grid.order, quick=True)
    transfer, error = refine(fields, grid, kernels, resolution, margin=MARGIN)
    kappa = transfer.eigenvalues(0.0)
    return np.clip(kappa[kappa != 0], 1e-15 - 1, 1 - 1e-15), error
