"""The integrals I_p of the complete graph, from a Fredholm determinant.

I_p = ∫_1^∞ dy/(2y) tr T^p, where (Tφ)(x) = ∫_0^(1/x) φ(x′) dx′/(x′ + y) on x > 0. For φ = μTφ
the pair a(x) = φ(x), b(x) = φ(1/x) obeys, on 0 < x < 1,

    x a′ = −μ b/(1 + xy),   b′ = μ a/(x + y),   a(0) = 1,   b(0) = 0,

and a(1) − b(1) is det(1 − μT) up to a factor exp(cμ). This shares no code with the cycle
terms, and so checks them.
"""

from functools import cache

import numpy as np

from rrgmatch.model.arguments import whole_number
from rrgmatch.model.estimate import Estimate
from rrgmatch.theory.lattice import Array
from rrgmatch.theory.public import public
from rrgmatch.theory.resolution import Resolution, converged

MAX_ORDER = 10_000


@public()
def cycle_integral(p: int) -> Estimate:
    """Return the integral I_p. For odd p, matching's cycle term tends to 2 I_p/p as z → ∞.

    Parameters
    ----------
    p : int
        The length of the cycle, from 3 to 10,000.

    Examples
    --------
    >>> round(2 * cycle_integral(3).value / 3, 7)
    0.1352904
    """
    p = whole_number("p", p, 3, MAX_ORDER)

    def compute(resolution: Resolution) -> float:
        weights, determinant = _determinant_series(resolution)
        return float(weights @ _trace(determinant, p)) / 2

    return converged(compute, floor=1e-11)


@cache
def _determinant_series(resolution: Resolution) -> tuple[Array, Array]:
    """Return quadrature weights in ln y, and the determinant's power series in μ at each node."""
    from scipy.integrate import solve_ivp

    step = resolution.step / 2
    log_y = np.exp(np.arange(-resolution.depth - 8, 2.8, step))
    y = np.exp(log_y)
    start = np.zeros((4 * resolution.order, y.size))
    start[0] = 1

    def slope(log_x: float, state: Array) -> Array:
        """Even powers of μ make up a, odd powers make up −b."""
        x, series, change = np.exp(log_x), state.reshape(start.shape), np.zeros_like(start)
        change[1::2] = -series[0::2] * x / (x + y)
        change[2::2] = series[1:-1:2] / (1 + x * y)
        return change.ravel()

    tolerance = 10.0 ** (-5 - resolution.order)
    span = (-resolution.depth - 8, 0.0)
    path = solve_ivp(slope, span, start.ravel(), "DOP853", [0.0], rtol=tolerance, atol=tolerance)
    return step * log_y, path.y.reshape(start.shape)


def _trace(determinant: Array, p: int) -> Array:
    """Return tr T^p by Newton's identities."""
    traces = np.zeros((p + 1, determinant.shape[1]))
    for k in range(1, p + 1):
        used = min(k, len(determinant))
        traces[k] = -(determinant[1:used] * traces[k - 1 : k - used : -1]).sum(axis=0)
        if k < len(determinant):
            traces[k] -= k * determinant[k]
    return np.asarray(traces[p])
