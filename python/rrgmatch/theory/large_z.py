"""Expansions in 1/z, and the complete graph, where z is N − 1, or N/2 in an assignment."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike

from rrgmatch.model.arguments import choice, whole_number
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike, get_law
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.theory.beyond_cycles import upsilon
from rrgmatch.theory.cavity import cavity_cost, self_loop_cost, self_loop_probability
from rrgmatch.theory.cycles import cycle_sum
from rrgmatch.theory.lattice import Array
from rrgmatch.theory.public import public, without_nan

# The z to interpolate between. Their 1/z are spread like Chebyshev points, and they are so large
# that terms in exp(−z) are below the rounding error.
COORDINATIONS = (math.inf, 640, 176, 88, 56, 44, 40)
MOST_MISFIT = 1e-5
"""A larger relative error in the 1/z term is the sign of a fractional power."""
FIELD_REACH = 20.0
"""Beyond this field the first-order correction is below 1e-14."""
SMOOTH_LAW = """
law
    It must start at 0, with a smooth density that is not 0.
"""


@public(SMOOTH_LAW)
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


@public()
def density_correction(problem: str | Problem, x: ArrayLike) -> Array:
    """Return the 1/z correction to `field_density` for exponential weights, in closed form.

    It is p⁽¹⁾ = (Φ Ψ)″ − (Φ B)′ with Φ = 1/(1 + e^(2x)); docs/theory.md gives Ψ and B. The loopy
    correction jumps at 0, where its limit from the right is returned.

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
    x = np.clip(without_nan("x", x), -FIELD_REACH, FIELD_REACH)
    tanh = np.tanh(x)
    up, down = np.logaddexp(0, 2 * x), np.logaddexp(0, -2 * x)
    tail, density = (1 - tanh) / 2, (1 - tanh**2) / 2

    source = (not problem.loopy) + tail * up + (1 - tail) * down
    source_slope = -2 * x * density
    nodes, weights = legendre.leggauss(80)
    psi = x * (_psi_slope(x[..., None] * (1 + nodes) / 2, problem.loopy) @ weights) / 2
    psi_curvature = (1 + tanh) * down - (1 - tanh) * up
    if problem.loopy:
        psi_curvature = psi_curvature + np.where(x < 0, -1.0, 1.0) - tanh
    return np.asarray(
        density * (source + 2 * tanh * psi - 2 * _psi_slope(x, problem.loopy))
        + tail * (psi_curvature - source_slope)
    )


def _psi_slope(x: Array, loopy: bool) -> Array:
    product = np.logaddexp(0, 2 * x) * np.logaddexp(0, -2 * x)
    return np.asarray(product - np.logaddexp(0, -2 * abs(x)) if loopy else product + 1)


@public()
def complete_graph_cost(problem: str | Problem, n: int) -> Estimate:
    """Return the exact average cost on the complete graph, with exponential weights.

    Parameters
    ----------
    problem : {"ap", "lmp"}
        Assignment, at z = n/2 (Parisi's formula), or loopy fractional matching, at z = n − 1
        (Wästlund's).

    Examples
    --------
    >>> round(complete_graph_cost("ap", 4).value, 12)
    0.625
    """
    problem = get_problem(problem)
    n = whole_number("n", n, 2)
    if problem.penalty is not None:
        raise ValueError("a finite-N formula exists only with no penalty")
    if problem.loopy:  # Σ (−1)^(k−1)/k² is the sum over all k less twice that over even k
        value = (1 - 1 / n) * (_inverse_squares(n) - _inverse_squares(n // 2) / 2)
    elif not problem.bipartite:
        raise ValueError(f"a finite-N formula exists for ap and lmp only, not for {problem.name}")
    elif n % 2:
        raise ValueError(f"n must be even in the assignment problem, not {n}")
    else:
        value = _inverse_squares(n // 2) / 2
    return Estimate(value, 1e-15)


@public(SMOOTH_LAW)
def complete_graph_correction(
    problem: str | Problem, law: LawLike = "exponential", *, penalty: float | None = None
) -> Estimate:
    """Return the predicted coefficient of 1/N at z = N − 1, or at z = N/2 in an assignment.

    It is the 1/z term of the cavity cost plus the cycle sum at infinite z. The assignment problem
    has in addition the constant `upsilon`, which is the −1 of Parisi's formula if the weights
    have density 2/z at 0.

    Examples
    --------
    >>> round(complete_graph_correction("mp").value, 6)
    0.310695
    """
    problem = get_problem(problem, penalty=penalty)
    sparse = large_z_expansion("cost", problem, law)[1]
    if problem.bipartite:  # 1/z is 2/N
        return 2 * sparse + upsilon(problem, math.inf, law)
    return sparse + cycle_sum(problem, math.inf, law)


def _inverse_squares(count: int) -> float:
    """Return the sum of 1/k² for k up to `count`."""
    from scipy.special import polygamma

    return math.pi**2 / 6 - float(polygamma(1, count + 1.0))
