"""What every kind of random graph must tell about itself, and the regular graphs."""

import math
from abc import ABC, abstractmethod
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch import _core
from rrgmatch.model.arguments import whole_number

MAX_VERTICES = 10_000_000
MAX_EDGES = 50_000_000


class Census(NamedTuple):
    """Exact mean counts by degree. A sampler uses them to remove the noise that degrees cause."""

    degrees: NDArray[np.intp]
    """The degrees that occur, in rising order."""
    vertices: NDArray[np.float64]
    """The mean number of vertices of each of these degrees."""
    edges: NDArray[np.float64] | None
    """The mean number of edges by the degrees of their two ends, or None if it is not known. An
    edge counts half at (i, j) and half at (j, i)."""


class Ensemble(ABC):
    """A law of random graphs for every N. Other code asks for its traits, never for its class."""

    regular: ClassVar[bool] = False
    """Whether all vertices have the same degree."""
    equal_sides: ClassVar[bool] = True
    """Whether a bipartite graph has N/2 vertices on each side."""
    edge_noise: ClassVar[int | None] = None
    """Whether the number of edges varies more (+1) or less (−1) than it would if the degrees were
    independent, or None if they are. It gives the sign of a term in υ."""

    def __init__(self, name: str, z: float) -> None:
        self.name = name
        """Its name in paths and tables. Ensembles of one name are equal."""
        self.z = z
        """The mean degree. A weight is z/2 times its law's variable."""
        self.in_streams: Any = z if self.regular else name
        """What stands for it, as `z`, in the key of a random stream."""
        self.label = str(self.in_streams)
        """The value of `z` that a user writes for it."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ensemble) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return f"<Ensemble {self.name}>"

    @property
    @abstractmethod
    def chances(self) -> NDArray[np.float64]:
        """The share of the vertices that have each degree from 0 on, at N = ∞."""

    def generating(self, u: ArrayLike, order: int = 0) -> NDArray[np.float64]:
        """Return G(u) = Σ_d (share of degree d) u^d, or its derivative of that order."""
        series = np.polynomial.polynomial
        derivative = series.polyder(self.chances, order)
        return np.asarray(series.polyval(np.asarray(u, dtype=float), derivative))

    def check_size(self, n: object, bipartite: bool = False) -> int:
        """Return N as an int, or raise a ValueError that says why it has no graph of that size."""
        size = whole_number("N", n, 2, MAX_VERTICES)
        if bipartite and size % 2 and self.equal_sides:
            raise ValueError(f"a bipartite graph needs an even N, not N = {size}")
        self.require_graphs(size, bipartite)
        if self.z * size // 2 > MAX_EDGES:
            raise ValueError(
                f"z = {self.label} with N = {size} is past the limit of {MAX_EDGES:,} edges"
            )
        return size

    def core(self, n: int, bipartite: bool = False) -> _core.Ensemble:
        """Return the generator of its graphs of size `n`, after `check_size`."""
        return self._generator(self.check_size(n, bipartite), bool(bipartite))

    @abstractmethod
    def census(self, n: int, bipartite: bool = False) -> Census | None:
        """Return the mean counts at a size that it allows, or None if they are not known."""

    @abstractmethod
    def _generator(self, n: int, bipartite: bool) -> _core.Ensemble: ...

    def require_graphs(self, n: int, bipartite: bool) -> None:
        """Raise a ValueError if it has no graph of this size, however much memory there is."""
        at = f"not z = {self.label} with N = {n}"
        if bipartite and self.z > n // 2:
            raise ValueError(f"a bipartite graph needs z ≤ N/2, {at}")
        if self.z > n - 1:
            raise ValueError(f"a simple graph needs z {'< N' if self.regular else '≤ N − 1'}, {at}")


class Regular(Ensemble):
    """Every vertex has z edges. z is an int, or infinite for the limit of large degree."""

    regular = True

    def __init__(self, z: float) -> None:
        super().__init__(f"z{z}", z)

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
        super().require_graphs(n, bipartite)
        if self.z * n % 2:
            raise ValueError(f"zN must be even, but z = {self.z} and N = {n} are both odd")


INFINITE_DEGREE = Regular(math.inf)
"""The limit z → ∞. In a study it stands for the complete graphs, whose z grows with N."""
