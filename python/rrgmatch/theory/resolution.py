"""Numerical resolutions, and the error estimate that comes from comparing two."""

from collections.abc import Callable
from dataclasses import dataclass

from rrgmatch.model.estimate import Estimate

ROUNDING = 1e-12
"""Allowance for the rounding error of a quantity of order one."""


@dataclass(frozen=True)
class Resolution:
    """Every discretisation parameter. Two resolutions differ in all of them."""

    order: int
    """Gauss nodes in a panel."""
    depth: float
    """The grid ends where the tail of the fields has fallen to about exp(−depth)."""
    step: float
    """Step of the trapezoid rule over the shift δ."""


COARSE = Resolution(order=7, depth=23.0, step=0.5)
FINE = Resolution(order=8, depth=25.0, step=0.42)


def converged(compute: Callable[[Resolution], float], floor: float = ROUNDING) -> Estimate:
    """Return the fine value, with its distance from the coarse one as a bound on its error.

    The two may agree by accident, so `floor` is added: the most the fine value is known to be off.
    """
    value = compute(FINE)
    return Estimate(value, abs(value - compute(COARSE)) + floor * max(1.0, abs(value)))
