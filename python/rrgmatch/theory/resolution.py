"""Numerical resolutions, and the error estimate that comes from comparing two."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rrgmatch.model.estimate import Estimate
from rrgmatch.theory.lattice import Array

ROUNDING = 1e-12
"""Allowance for the rounding error of a quantity of order one."""
SAFETY = 10
"""A panel's error is taken as this many times its last two Legendre coefficients."""
FEW_PANELS, MOST_PANELS = 56, 220
"""Past the first number the accuracy aimed at is relaxed, and past the second a law is refused."""


@dataclass(frozen=True)
class Resolution:
    """Every discretisation parameter. Two resolutions differ in all of them."""

    order: int
    """Gauss nodes in a panel, which is one interval of the grid."""
    depth: float
    """Panels are halved until the error that they leave is about exp(−depth)."""
    step: float
    """Step of the trapezoid rule over δ in `frustration.py`."""
    finer: "Resolution | None" = None
    """If set, the cycle terms reuse that resolution's panels with fewer nodes in each. The
    difference between the two results then measures the error."""

    def too_wide(self, errors: Array, law: str, margin: float = 1.0) -> NDArray[np.bool_]:
        """Choose the panels to halve, from the error that each leaves; none if the sum is small.

        The aim is relaxed as the panels multiply, so that a rough law still takes only seconds.
        """
        aim = margin * max(math.exp(-self.depth), 4 * ROUNDING)
        aim *= max(1.0, errors.size / FEW_PANELS) ** 10
        if errors.size > MOST_PANELS or not np.isfinite(errors).all():
            raise ValueError(
                f"the grid did not converge: the {law} law is too rough or too wide, "
                "or a penalty too large"
            )
        worst = errors > max(aim / errors.size, errors.max() / 100)
        return np.asarray(worst & (errors.sum() > aim))


FINE = Resolution(order=8, depth=25.0, step=0.42)
COARSE = Resolution(order=7, depth=23.0, step=0.5, finer=FINE)


def converged(compute: Callable[[Resolution], float], floor: float = ROUNDING) -> Estimate:
    """Return the fine value, with its distance from the coarse one as a bound on its error.

    The two may agree by accident, so `floor` is added: the most the fine value is known to be off.
    """
    value = compute(FINE)
    return Estimate(value, abs(value - compute(COARSE)) + floor * max(1.0, abs(value)))
