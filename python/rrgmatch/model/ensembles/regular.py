"""Uniformly random regular graphs."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch import _core
from rrgmatch.model.ensembles.ensemble import Census, Ensemble


@dataclass(frozen=True)
class Regular(Ensemble):
    """Every vertex has z edges. z is an int, or infinite for the limit of large degree."""

    z: float
    regular = True

    @property
    def name(self) -> str:
        return f"z{self.z}"

    @property
    def label(self) -> str:
        return str(self.z)

    @property
    def chances(self) -> NDArray[np.float64]:
        return np.append(np.zeros(int(self.z)), 1.0)

    def generating(self, u: ArrayLike, order: int = 0) -> NDArray[np.float64]:
        power = np.asarray(u, dtype=float) ** max(self.z - order, 0)
        return np.asarray(math.perm(int(self.z), order) * power)

    def census(self, n: int, bipartite: bool = False) -> Census:
        return Census(np.array([int(self.z)]), np.array([float(n)]), np.array([[self.z * n / 2]]))

    def _generator(self, n: int, bipartite: bool) -> _core.Ensemble:
        return _core.Ensemble.regular(int(self.z), n, bipartite)

    def require_graphs(self, n: int, bipartite: bool) -> None:
        self._require_room(self.z, n, bipartite)
        if self.z * n % 2:
            raise ValueError(f"zN must be even, but z = {self.z} and N = {n} are both odd")


INFINITE_DEGREE = Regular(math.inf)
"""The limit z → ∞. In a study it stands for the complete graphs, whose z grows with N."""
