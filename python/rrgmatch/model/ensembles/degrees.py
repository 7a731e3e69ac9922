"""Graphs whose degrees are drawn independently from any law."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core
from rrgmatch.model.arguments import real_number, shortest, whole_number
from rrgmatch.model.ensembles.ensemble import Census, Ensemble, Regular
from rrgmatch.model.laws import Law, get_law

MAX_DEGREE = 100_000


class Degrees(Ensemble):
    """Independent degrees, and then a uniform choice among the simple graphs that have them."""

    def __init__(self, table: Mapping[int, float], spelling: str) -> None:
        total = math.fsum(table.values())
        mean = math.fsum(degree * chance for degree, chance in table.items()) / total
        spelling = spelling or ",".join(f"{d}:{shortest(table[d])}" for d in sorted(table))
        super().__init__(f"degrees({spelling})", round(mean, 12))
        self._chances = np.bincount(list(table), list(table.values())) / total

    @property
    def chances(self) -> NDArray[np.float64]:
        return self._chances

    def census(self, n: int, bipartite: bool = False) -> Census | None:
        chances = self.chances
        degrees = np.flatnonzero(chances)
        side, lowest, highest = n // 2 if bipartite else n, int(degrees[0]), int(degrees[-1])
        # `fits` is the chance that the other degrees make the sum even, or the two sums equal.
        if bipartite:
            reach = highest * (math.isqrt(40 * side) + 3)  # the sums all but never differ by more
            if reach > 2**22:
                return None
            wave = np.fft.rfft(chances, length := 1 << reach.bit_length())
            fits = np.fft.irfft(abs(wave) ** (n - 2) * wave, length)[degrees]
        else:
            fits = (1 + (-1) ** degrees * self.generating(-1) ** (n - 1)) / 2
        weights = chances[degrees] * fits

        # Some simple graph must have the degrees too. One does if the side is long enough, or if
        # its degrees add up to b (b + 1), with b the highest. Chernoff's bound covers a lower sum.
        if 4 * lowest * side < (lowest + highest + 1) ** 2:
            tilts = np.geomspace(1e-3 / highest, 30 / (lowest + 1), 60)
            exponents = side * np.log(np.exp(-np.outer(tilts, degrees)) @ chances[degrees])
            if min(exponents + tilts * highest * (highest + 1)) > math.log(1e-15 * weights.sum()):
                return None
        return Census(degrees, n * weights / weights.sum(), None)

    def _generator(self, n: int, bipartite: bool) -> _core.Ensemble:
        return _core.Ensemble.degrees(self.chances.tolist(), n, bipartite)

    def require_graphs(self, n: int, bipartite: bool) -> None:
        degrees = np.flatnonzero(self.chances)
        if degrees[-1] > (n // 2 if bipartite else n - 1):
            raise ValueError(
                f"N = {n} is too small for {self.name}: no vertex of a simple "
                f"{'bipartite ' * bipartite}graph of that size can have {degrees[-1]} edges"
            )
        if n % 2 and all(degrees % 2):
            raise ValueError(f"N must be even, not {n}: {self.name} has only odd degrees")
        self._generator(n, bipartite)  # it refuses degrees that hardly ever have a simple graph


def from_chances(chances: Mapping[Any, Any], spelling: str = "") -> Ensemble:
    """Return the ensemble with these chances, by degree. With one degree it is the regular one."""
    table = {}
    for key, value in chances.items():
        degree = whole_number("z: a degree", key, 0, MAX_DEGREE)
        if (chance := real_number(f"z: the chance of degree {degree}", value)) < 0:
            raise ValueError(f"z: the chance of degree {degree} is negative: {chance:g}")
        if chance:
            table[degree] = chance
    if abs((total := math.fsum(table.values())) - 1) > 1e-9:
        raise ValueError(f"z: the chances of the degrees must sum to 1, not to {total:.12g}")
    if not any(table):
        raise ValueError("z: all the degrees are 0, so the graph has no edge")
    return Regular(*table) if len(table) == 1 else Degrees(table, spelling)


def from_law(law: Law) -> Ensemble:
    """Return the ensemble whose degrees follow a law on the whole numbers."""
    if not 0 <= law.lower < law.upper <= MAX_DEGREE:
        raise ValueError(
            f"z: a law of degrees must lie between 0 and {MAX_DEGREE:,}, but {law.name} runs from "
            f"{law.lower:g} to {law.upper:g}; Poisson degrees are gnp(z)"
        )
    degrees = np.arange(int(law.upper) + 1)
    chances = law.distribution(degrees) - law.distribution(degrees - 1e-6)
    if chances.sum() < 1 - 1e-9:
        raise ValueError(f"z: a law of degrees takes whole numbers only, unlike {law.name}")
    try:
        named = get_law(law.name) == law
    except ValueError:
        named = False
    table = dict(enumerate(np.maximum(chances, 0).tolist()))
    return from_chances(table, law.name * named)
