"""A bound on the terms that the finite-size expansion leaves out.

Those terms are not derived. Each part of the bound is a scale that the theory computes, times a
round factor that is the same for every graph and law. The factors were set by simulation, which
``benchmarks/remainder.py`` repeats. docs/theory.md says what each part stands for.
"""

import math

import numpy as np

from rrgmatch.model.problems import Problem
from rrgmatch.theory.fields import solve_fields
from rrgmatch.theory.frustration import frustration
from rrgmatch.theory.lattice import Lattice
from rrgmatch.theory.relaxed import relaxed_cycles
from rrgmatch.theory.resolution import FINE
from rrgmatch.theory.spread import degree_term

LEAST_SIZE = 10
"""The bound does not hold on smaller graphs."""


class Remainder:
    """The scales of one problem, in the lattice's units, and the bounds that follow from them."""

    def __init__(self, problem: Problem, lattice: Lattice) -> None:
        self.problem, self.lattice = problem, lattice
        self.ensemble = lattice.branching.ensemble
        fields, cycles = solve_fields(lattice, FINE), relaxed_cycles(lattice, FINE)
        x, weights, tail = fields.grid.nodes, fields.grid.weights, fields.tail(fields.grid.nodes)
        two, three = max(fields.ties(2), 1e-100), fields.ties(3)

        # The top eigenvalue of K_0 is 1 unless vertices may stay alone. The parity of N then fades
        # as exp(−fading × N). On a regular graph, fading is about twice the share of such vertices.
        self.top = 1.0 if cycles.shift_modes else max(-float(cycles.ratios.min()), 1e-100)
        self.fading = -math.log(self.top) * max(three / two**2, 0.7)
        # A long rearrangement costs about 1/J2, unless a low penalty leaves few edges in play.
        self.margin = float(weights @ (tail * fields.g))
        self.energy = min(1 / two, 2 * self.margin)

        # A mode of K_0 adds amplitude × length to a, from cycles of about that length.
        ratios = cycles.ratios
        lengths = 2 * ratios**2 / (1 - ratios**2) if problem.bipartite else ratios / (1 - ratios)
        self.ratios, self.amplitudes, self.lengths = map(abs, (ratios, cycles.amplitudes, lengths))
        self.gap = frustration(lattice, FINE, None)[0] if problem.frustrated else 0.0
        self.upsilon = 0.0 if self.ensemble.regular else abs(degree_term(lattice).value)

        # Rare dear edges: the mean excess of a field, or of the least of a few weights, over what
        # is usual. A small graph may have to take one of z/2 edges, and a matching its one bridge.
        median = float(x[tail >= 0.5].max(initial=x[0]))
        self.dear_fields = float(weights @ (tail * (x > median + 3 / two)))
        w = np.minimum(2 * median + 3 / two + np.geomspace(0.01, 1e12, 200), 2 * lattice.penalty)
        dearer = np.log1p(-np.minimum(lattice.edge_distribution(w) / lattice.z, 1 - 1e-16))
        forced = 100 * np.exp(math.ceil(lattice.z / 2) * dearer)
        if problem.frustrated and lattice.z == 3:
            forced += 10 * np.exp(dearer)
        self.dear_edges = float(np.diff(w) @ forced[:-1])

    def doubt(self, n: float) -> str:
        """Return why there is no bound at this size, or an empty string."""
        problem, lattice = self.problem, self.lattice
        if n % 2 == 1 and not (problem.fractional or lattice.pinned):
            return f"N must be even, not {n}: an odd N leaves a vertex unmatched"
        if n % 1 == 0 and not lattice.dense:
            try:  # `check_size` would also refuse sizes that are only too large to simulate
                self.ensemble._check_size(int(n), problem.bipartite)
            except ValueError as cause:
                return str(cause)
        if n < LEAST_SIZE:
            return f"below N = {LEAST_SIZE} the terms left out may be as large as those kept"
        if problem.frustrated and not lattice.pinned and lattice.law.tail_index <= 1.001:
            return (
                f"the {lattice.name} law has no mean, so the rare graphs that need one dear edge "
                "may make the average cost infinite"
            )
        return ""

    def even_part(self) -> float:
        """Bound c_0: the part of the fractional problem's 1/N² coefficient that ignores parity."""
        return self.lattice.unit * self._pairs(math.inf, parity=1.0)

    def at(self, n: float) -> float:
        """Bound what the expansion leaves out of the cost at this size."""
        problem, fades = self.problem, self.fading * n
        parity = math.exp(-fades)
        c = self._pairs(n, parity) + self._degrees(n)  # the bound is c/N²
        if problem.bipartite:
            return self.lattice.unit * (c + 3.6 * self.energy) / n**2
        c += parity * self.dear_edges / n
        if problem.frustrated:
            c += parity * 2.2 * self.energy
        elif self.lattice.pinned or problem.loopy:  # the expansion has no term for parity
            c += parity * 3 * self.energy
        else:
            c += 16 * self.energy / n
        if self.lattice.pinned:
            c += 2 * n * float(self.amplitudes @ self.ratios ** (n - 2))  # cycles too long to fit
        if self.lattice.pinned and problem.frustrated:
            # Rare unmatched vertices leave the odd cycles as long as with no penalty, and the
            # parity of their number costs energy: a whole penalty if one vertex is left over.
            c += self.gap * n * (4 / math.sqrt(n) + 2 * fades) / (1 + fades**2)
            if n % 2 or not self.ensemble.regular:
                c += 2 * n * parity * self.lattice.penalty
        return self.lattice.unit * c / n**2

    def _pairs(self, n: float, parity: float) -> float:
        """Bound what pairs of cycles add to c. A cycle longer than √N runs into itself."""
        slow = float(self.amplitudes @ (self.lengths**3 / (2 + self.lengths**2 / n)))
        if self.problem.difference:  # most of it is the same in both problems
            slow /= 4
        return 0.05 * self.energy * self.top**2 + slow + (6 + 40 * parity) * self.dear_fields

    def _degrees(self, n: float) -> float:
        """Bound what the spread of the degrees adds to c."""
        if self.ensemble.regular:
            return 0.0
        z, chances = self.lattice.z, self.ensemble.chances
        degrees = np.arange(chances.size)
        hubs = float(chances @ (degrees * (degrees - z) ** 2)) / z**2
        c = (1 + hubs) * (self.upsilon + self.margin * self.top)
        if self.ensemble.edge_noise is None:  # the degrees' even sum changes the count of rare ones
            sign = float(self.ensemble.generating(-1.0))
            even = abs(sign) ** n * (1 if sign > 0 or n % 2 == 0 else -1)
            moved = n * (1 - abs(sign)) * abs(even) / max(1 + even, 1e-9)
            c += (
                2
                * n
                * moved
                * (self.margin + (self.lattice.penalty if self.problem.penalty is not None else 1))
            )
        return c
