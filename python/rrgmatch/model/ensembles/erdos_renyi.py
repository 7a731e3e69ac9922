"""Erdős–Rényi graphs, whose degrees follow Poisson's law at N = ∞."""

import math
from decimal import Context, Decimal, localcontext
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch import _core
from rrgmatch.model.arguments import shortest
from rrgmatch.model.ensembles.ensemble import Census, Ensemble


class Gnp(Ensemble):
    """Each edge is there with the probability z/(N − 1), or z/(N/2) between two sides."""

    edge_noise = 1

    def __init__(self, z: float) -> None:
        super().__init__(f"{type(self).__name__.lower()}({shortest(z)})", z)
        if not 0 < z < math.inf:
            raise ValueError(f"z = {self.name} needs a finite mean degree above 0")
        self._highest_degree = math.ceil(z + 10 * math.sqrt(z) + 24)
        """All higher degrees together have a chance below 1e-20."""

    @property
    def chances(self) -> NDArray[np.float64]:
        with localcontext(Context(prec=30)):  # decimals round alike on every processor
            z, degrees = Decimal(float(self.z)), range(1, self._highest_degree + 1)
            chances = accumulate(degrees, lambda last, d: last * z / d, initial=(-z).exp())
            return np.array([float(chance) for chance in chances])

    def generating(self, u: ArrayLike, order: int = 0) -> NDArray[np.float64]:
        return np.asarray(self.z**order * np.exp(self.z * (np.asarray(u, dtype=float) - 1)))

    def census(self, n: int, bipartite: bool = False) -> Census:
        full = n // 2 if bipartite else n - 1
        vertex = self._edges_among(full, n, full)
        degrees = np.flatnonzero(vertex > 1e-18)
        # Each end of an edge has full − 1 other pairs. Look at those of one end, then the other's.
        first, ends = self._edges_among(full - 1, n, full, 1, 1), np.zeros((len(degrees),) * 2)
        for row, degree in zip(ends, degrees.tolist(), strict=True):
            if degree and first[degree - 1]:
                second = np.append(0, self._edges_among(full - 1, n, full, full, degree))
                row += first[degree - 1] * second[degrees]
        return Census(degrees, n * vertex[degrees], self.z * n / 2 * ends)

    def _edges_among(
        self, pairs: int, n: int, full: int, seen: int = 0, joined: int = 0
    ) -> NDArray[np.float64]:
        """Return the chance of 0, 1, 2, ... edges among so many `pairs` of vertices.

        A vertex has `full` possible neighbours. Of `seen` other pairs, `joined` have an edge.
        """
        counts = np.arange(self._highest_degree + 1, dtype=np.float64)
        if self.z == full:
            return np.where(counts == pairs, 1.0, 0.0)
        return _from_ratios((pairs - counts) * self.z, (counts + 1) * (full - self.z))

    def _generator(self, n: int, bipartite: bool) -> _core.Ensemble:
        return _core.Ensemble.gnp(self.z, n, bipartite)


class Gnm(Gnp):
    """All graphs with exactly zN/2 edges are equally likely."""

    edge_noise = -1

    def _edges_among(
        self, pairs: int, n: int, full: int, seen: int = 0, joined: int = 0
    ) -> NDArray[np.float64]:
        counts = np.arange(self._highest_degree + 1, dtype=np.float64)
        edges, elsewhere = round(self.z * n / 2) - joined, n * full // 2 - seen - pairs
        left = edges - counts
        return _from_ratios((pairs - counts) * left, (counts + 1) * (elsewhere - left + 1))

    def _generator(self, n: int, bipartite: bool) -> _core.Ensemble:
        return _core.Ensemble.gnm(round(self.z * n / 2), n, bipartite)

    def require_graphs(self, n: int, bipartite: bool) -> None:
        super().require_graphs(n, bipartite)
        edges = self.z * n / 2
        if not math.isclose(edges, round(edges), rel_tol=1e-12):
            raise ValueError(
                f"N = {n} gives {self.name} no whole number of edges: zN/2 = {edges:.12g}"
            )


def _from_ratios(above: NDArray[np.float64], below: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the law with P(k + 1)/P(k) = above[k]/below[k].

    It starts at the first k with `below` above 0, and ends at the first with `above` at 0.
    """
    first, last = np.argmax(below > 0), np.argmax(np.append(above[:-1], 0) <= 0)
    logs = np.cumsum(np.append(0, np.log(above[first:last] / below[first:last])))
    law = np.zeros(len(above))
    law[first : last + 1] = np.exp(logs - logs.max())
    return law / math.fsum(law)
