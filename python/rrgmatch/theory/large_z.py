"""Expansions in 1/z."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike

from rrgmatch.model.arguments import choice
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike, get_law
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.progress import shows_progress
from rrgmatch.theory.cavity import cavity_cost, field_values, self_loop_cost, self_loop_probability
from rrgmatch.theory.lattice import Array

# The z to interpolate between. Their 1/z are spread like Chebyshev points, and they are so large
# that terms in exp(−z) are below the rounding error.
COORDINATIONS = (math.inf, 640, 176, 88, 56, 44, 40)
MOST_MISFIT = 1e-5
"""A larger relative error in the 1/z term is the sign of a fractional power."""
FIELD_REACH = 20.0
"""Beyond this field the first-order correction is below 1e-14."""


@shows_progress
def large_z_expansion(
    quantity: str,
    problem: str | Problem = "lmp",
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> tuple[Estimate, Estimate, Estimate]:
    """Expand a quantity in 1/z, by interpolating its exact values at large z.

    Parameters
    ----------
    quantity : {"cost", "self_loop_cost", "self_loop_probability"}
        The last two exist in the loopy problem only.
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable. It must start at 0, with a smooth density that is not
        0.
    penalty : float, optional
        What a vertex pays to stay unmatched, in the units of the weights.

    Returns
    -------
    tuple of three Estimates
        The coefficients of 1, 1/z and 1/z².

    Examples
    --------
    >>> [round(c.value, 4) for c in large_z_expansion("cost", "lmp")[:2]]
    [0.8225, -0.8225]
    """
    problem = get_problem(problem, penalty=penalty)
    quantities: dict[str, Callable[..., Estimate]] = {
        "cost": partial(cavity_cost, problem),
        "self_loop_cost": self_loop_cost,
        "self_loop_probability": self_loop_probability,
    }
    quantity = choice("quantity", quantity, quantities)
    if quantity != "cost" and not problem.loopy:
        raise ValueError(f"{quantity} exists in the loopy problem (lmp) only")
    exact = [quantities[quantity](z, law, penalty=problem.penalty) for z in COORDINATIONS]
    values = np.array([point.value for point in exact])
    to_series = _interpolator(COORDINATIONS)
    series = to_series @ values
    truncation = abs(series - _interpolator(COORDINATIONS[:-1]) @ values[:-1])
    errors = truncation + abs(to_series) @ [point.error for point in exact]
    if errors[1] > MOST_MISFIT * abs(series[0] or series[1] or 1.0):
        raise ValueError(
            f"the {quantity} is no power series in 1/z for the {get_law(law).name} law: "
            "its density must be smooth at and near 0"
        )
    constant, first, second = map(Estimate, series, errors)
    return constant, first, second


def _interpolator(coordinations: tuple[float, ...]) -> Array:
    """Return the map from values to the first three coefficients of their polynomial in 1/z."""
    least = min(coordinations)
    inverse = np.linalg.inv(np.vander(least / np.array(coordinations), increasing=True))
    return np.asarray(inverse[:3] * least ** np.arange(3)[:, None])


def density_correction(problem: str | Problem, x: ArrayLike) -> Array:
    """Return the 1/z correction to `field_density` for exponential weights, in closed form.

    It is p⁽¹⁾ = (Φ Ψ)″ − (Φ B)′ with Φ = 1/(1 + e^(2x)); docs/theory.md gives Ψ and B. The loopy
    correction jumps at 0, where its limit from the right is returned.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching.
    x : array_like
        Values of the field.

    Returns
    -------
    ndarray
        The limit of z (p_z − p_∞), in the shape of `x`.

    Examples
    --------
    >>> float(density_correction("mp", 0).round(6))
    -0.633879
    """
    problem = get_problem(problem)
    if problem.penalty is not None:
        raise ValueError("the closed form holds only with no penalty; field_density takes one")
    loopy = problem.loopy
    x = np.clip(field_values(x), -FIELD_REACH, FIELD_REACH)
    tanh = np.tanh(x)
    up, down = np.logaddexp(0, 2 * x), np.logaddexp(0, -2 * x)
    tail, density = (1 - tanh) / 2, (1 - tanh**2) / 2

    source = (not loopy) + tail * up + (1 - tail) * down
    source_slope = -2 * x * density
    nodes, weights = legendre.leggauss(80)
    psi = x * (_psi_slope(x[..., None] * (1 + nodes) / 2, loopy) @ weights) / 2
    psi_curvature = (1 + tanh) * down - (1 - tanh) * up
    if loopy:
        psi_curvature = psi_curvature + np.where(x < 0, -1.0, 1.0) - tanh
    return np.asarray(
        density * (source + 2 * tanh * psi - 2 * _psi_slope(x, loopy))
        + tail * (psi_curvature - source_slope)
    )


def _psi_slope(x: Array, loopy: bool) -> Array:
    product = np.logaddexp(0, 2 * x) * np.logaddexp(0, -2 * x)
    return np.asarray(product - np.logaddexp(0, -2 * abs(x)) if loopy else product + 1)
