"""The Bethe lattice of coordination z with a law of weights."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rrgmatch.model.arguments import whole_number
from rrgmatch.model.laws import Law, get_law

Array = NDArray[np.float64]

DENSE = 1e30
"""Stands for infinite z. Every formula is scaled to stay accurate there, and 1/z rounds away."""


@dataclass(frozen=True)
class Lattice:
    """All that determines the cavity fields."""

    z: float
    law: Law
    loopy: bool

    @property
    def dense(self) -> bool:
        """Whether z is infinite."""
        return self.z == DENSE

    @property
    def rate(self) -> float:
        """The factor 2/z that takes a weight to the units of the law."""
        return 2 / self.z

    @property
    def largest_weight(self) -> float:
        """The end of the support of a weight."""
        return self.law.upper / self.rate

    def branches_tail(self, g: Array, branches: float) -> Array:
        """Return u^branches for u = 1 − g/z: the tail of the least of so many w − h."""
        return np.exp(branches * np.log1p(-np.minimum(g / self.z, 1 - 1e-16)))

    def loop_tail(self, x: Array) -> Array:
        """Return the probability that a vertex has no self-loop cheaper than `x`."""
        return self.law.survival(self.rate * x) if self.loopy else np.ones_like(x)


def get_lattice(z: float, law: str | Law, loopy: bool = False) -> Lattice:
    """Check the arguments and return their lattice. At infinite z self-loops drop out."""
    coordination = DENSE if z == math.inf else float(min(whole_number("z", z, 3), DENSE))
    return Lattice(coordination, get_law(law), loopy and coordination < DENSE)
