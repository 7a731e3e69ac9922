"""Erdős–Rényi graphs, whose degrees follow Poisson's law at N = ∞."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch.model.arguments import shortest
from rrgmatch.model.ensembles.ensemble import Ensemble


@dataclass(frozen=True)
class Gnp(Ensemble):
    """Each edge is there with the probability z/(N − 1), or z/(N/2) between two sides."""

    z: float
    edge_noise = 1

    def __post_init__(self) -> None:
        if not 0 < self.z < math.inf:
            raise ValueError(f"z = {self.name} needs a finite mean degree above 0")

    @property
    def name(self) -> str:
        return f"{type(self).__name__.lower()}({shortest(self.z)})"

    @property
    def chances(self) -> NDArray[np.float64]:
        degrees = range(math.ceil(self.z + 10 * math.sqrt(self.z) + 25))  # all but 1e-20
        return np.exp([d * math.log(self.z) - self.z - math.lgamma(d + 1) for d in degrees])

    def generating(self, u: ArrayLike, order: int = 0) -> NDArray[np.float64]:
        return np.asarray(self.z**order * np.exp(self.z * (np.asarray(u, dtype=float) - 1)))

    def _check_size(self, n: int, bipartite: bool) -> None:
        self._require_room(self.z, n, bipartite)


@dataclass(frozen=True)
class Gnm(Gnp):
    """All graphs with exactly zN/2 edges are equally likely."""

    edge_noise = -1

    def _check_size(self, n: int, bipartite: bool) -> None:
        super()._check_size(n, bipartite)
        edges = self.z * n / 2
        if not math.isclose(edges, round(edges), rel_tol=1e-12):
            raise ValueError(
                f"N = {n} gives {self.name} no whole number of edges: zN/2 = {edges:.12g}"
            )
