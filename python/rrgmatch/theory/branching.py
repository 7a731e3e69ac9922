"""How the tree branches: the generating function G(u) = Σ p_d u^d of the degrees.

A vertex reached along k of its edges has its other edges counted by the k-th derivative of G. The
cavity equation needs that at u = 1 − g/z, where g/z may be far below the rounding of 1.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rrgmatch.model.ensembles import Ensemble
from rrgmatch.theory.grid import Array, Grid

TABLE = Grid(np.arange(-52, 4.5, 0.5), order=14)
"""The values of ln(−ln u) at which G is tabulated, since a law may have thousands of degrees."""


@dataclass(frozen=True)
class Branching:
    """An ensemble's degrees. `z` is their mean, or the large number that stands for infinity."""

    ensemble: Ensemble
    z: float

    @property
    def poisson(self) -> bool:
        """Whether the edges are placed independently, so that G(u) = exp(z (u − 1))."""
        return self.ensemble.edge_noise is not None

    def orderings(self, removed: int) -> float:
        """Return G^(k)(1)/z^k: the mean number of ways to pick k edges of a vertex, over z^k."""
        if self.ensemble.regular:
            return math.prod(1 - k / self.z for k in range(removed))
        if self.poisson:
            return 1.0
        return float(self.ensemble.generating(1.0, removed)) / self.z**removed

    def log_tail(self, g: Array, removed: int) -> Array:
        """Return ln[G^(k)(u)/G^(k)(1)]: the log of the chance that no other offer is below x."""
        shortfall = np.clip(g / self.z, 0, 1 - 1e-16)
        if self.ensemble.regular:
            return max(self.z - removed, 0) * np.log1p(-shortfall)
        if self.poisson:
            return -self.z * shortfall
        rate = np.maximum(-np.log1p(-shortfall), 1e-300)
        lost = rate * TABLE.interpolate(_table(self.ensemble, removed), np.log(rate))
        return np.log1p(-np.clip(lost, 0, 1 - 1e-16))


@lru_cache(maxsize=64)
def _table(ensemble: Ensemble, removed: int) -> Array:
    """Return [1 − G^(k)(u)/G^(k)(1)]/(−ln u) at the nodes of `TABLE`."""
    series = np.polynomial.polynomial.polyder(ensemble.chances, removed)
    others = np.flatnonzero(series)
    shares = series[others] / series[others].sum()
    return np.array([shares @ -np.expm1(-others * rate) / rate for rate in np.exp(TABLE.nodes)])
