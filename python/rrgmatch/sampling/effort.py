"""What the steps of a cost sample take, in nanoseconds per vertex on a 2 GHz Xeon with AVX-512.

The multilevel estimator shares out its work by these figures and not by a clock, so that its
result is the same on every machine.
"""

import math
from dataclasses import dataclass

from rrgmatch import _core
from rrgmatch.model.problems import Problem

DEPTHS, LOOPY_DEPTHS = (4, 12, 28, 64), (2, 6)
"""The numbers of sweeps after which the Bethe energy may be read."""


@dataclass(frozen=True)
class Effort:
    """The cost model of one ensemble and problem."""

    problem: Problem
    z: int
    n: int

    @property
    def edges(self) -> float:
        """Edges per vertex, self-loops included."""
        return self.z / 2 + self.problem.loopy

    @property
    def depths(self) -> tuple[int, ...]:
        """The depths worth reaching. Sweeps converge soonest on small graphs and with loops."""
        if self.problem.loopy:
            return LOOPY_DEPTHS
        reach = (48, 400) if self.problem.bipartite or self.problem.fractional else (400, 20_000)
        return DEPTHS[: 2 + sum(self.n > size for size in reach)]

    @property
    def exact_draws(self) -> int:
        """Exact solves per graph. Short odd cycles make a matching's cost vary with the graph."""
        return 32 if self.problem.bipartite or self.problem.fractional else 8

    def graph(self) -> float:
        """One graph."""
        full = self.n // 2 if self.problem.bipartite else self.n - 1
        z = min(self.z, full - self.z)
        if z > _core.MAX_EXACT_DEGREE:
            swaps = z / 4 * (math.log(z * self.n / 2) + 14) / (1 - z / (full + 1)) ** 2
            draw = swaps * (50 + z / 2)
        elif self.problem.bipartite:
            draw = 4 * z * (1 + math.exp((z - 1) ** 2 / 2) / max(z - 1, 1) ** 2 * 2)
        else:
            draw = 12 * z * (1 + math.exp((z * z - 1) / 4) / max(z * z - 1, 1) * 2)
        return (draw + 90 * self.edges) * self._misses() * (1 + 10 / self.n)

    def lane(self, depth: int) -> float:
        """One draw in a full block of lanes, swept to `depth`."""
        readings = sum(d <= depth for d in self.depths)
        tabled = self.z + self.problem.loopy <= _core.MOST_TABLED
        sweep = 0.07 * (self.z + 1) if tabled else 0.65
        return self.edges * (0.55 + 0.2 * readings + sweep * depth) * self._misses()

    def solve(self, *, warm: bool, engine: str = "auto") -> float:
        """One exact solve, with or without potentials from the sweeps."""
        blossoms = 1.0 if self.problem.fractional or self.problem.bipartite else 1.6
        if engine == "lemon":
            per_vertex = 500 + 400 * self.edges
        else:
            growth = 1.0 if warm or self.problem.loopy else (self.n / 16) ** 0.2
            per_vertex = (35 + 45 * self.edges) * growth
        return per_vertex * blossoms * self._misses()

    def exact_level(self) -> float:
        """One solve of the exact level, with its share of the graph and of the sweeps."""
        shared = self.graph() + 32 * self.lane(self.depths[-1])
        return self.solve(warm=True) + shared / self.exact_draws

    def _misses(self) -> float:
        """The slowdown once an instance outgrows the caches."""
        return 1 + 0.3 * math.log2(max(self.edges * self.n / 4000, 1))
