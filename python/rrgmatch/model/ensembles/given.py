"""The ensemble of one graph, such as a lattice or a measured network."""

import hashlib

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch import _core
from rrgmatch.model.ensembles.ensemble import Census, Ensemble


class GivenGraph(Ensemble):
    """Always the same graph, on `n` vertices and with no self-loop. Only its weights are random."""

    equal_sides = False

    def __init__(self, n: int, edges: ArrayLike) -> None:
        self.n, self.edges = n, np.ascontiguousarray(edges, dtype="<i4").reshape(-1, 2)
        self._graph = _core.Ensemble.given(n, self.edges)
        self._degree = np.bincount(self.edges.ravel(), minlength=n)
        digest = hashlib.sha256(b"%d:" % n + self.edges.tobytes()).hexdigest()[:16]
        super().__init__(f"graph({digest})", self._graph.z)

    @property
    def chances(self) -> NDArray[np.float64]:
        return np.bincount(self._degree) / self.n

    def census(self, n: int, bipartite: bool = False) -> Census:
        degrees, kind, vertices = np.unique(self._degree, return_inverse=True, return_counts=True)
        edges = np.zeros((len(degrees), len(degrees)))
        np.add.at(edges, tuple(kind[self.edges].T), 0.5)
        simple = len(np.unique(np.sort(self.edges) @ np.array([n, 1]))) == len(self.edges)
        return Census(degrees, vertices.astype(float), edges + edges.T if simple else None)

    def _generator(self, n: int, bipartite: bool) -> _core.Ensemble:
        return self._graph

    def require_graphs(self, n: int, bipartite: bool) -> None:
        if n != self.n:
            raise ValueError(f"the graph has {self.n:,} vertices, not N = {n:,}")
        if bipartite and not self._graph.bipartite:
            raise ValueError("the graph is not bipartite: it has an odd cycle")
