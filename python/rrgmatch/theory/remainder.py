"""A bound on the terms that the finite-size expansion leaves out.

Those terms are not derived. Each part of the bound is a scale that the theory computes, times a
round factor that is the same for every graph and law. The factors were set by simulation, which
``benchmarks/remainder.py`` repeats. All parts are stated as shares of c in c/N².
"""

import math

import numpy as np

from rrgmatch.model.problems import Problem
from rrgmatch.theory.fields import solve_fields
from rrgmatch.theory.frustration import frustration
from rrgmatch.theory.lattice import Lattice
from rrgmatch.theory.relaxed import solve_modes
from rrgmatch.theory.resolution import FINE

LEAST_SIZE = 10
"""The bound does not hold on smaller graphs."""
FAR = np.append(0.0, np.geomspace(0.01, 1e12, 200))
"""Nodes for rough integrals over a tail, which may reach beyond the grid of the fields."""


class Remainder:
    """The scales of one problem, in the lattice's units, and the bounds that follow from them."""

    def __init__(self, problem: Problem, lattice: Lattice, upsilon: float) -> None:
        self.problem, self.lattice, self.ensemble = problem, lattice, lattice.ensemble
        fields, cycles = solve_fields(lattice, FINE), solve_modes(lattice, FINE)
        x, weights, tail = fields.grid.nodes, fields.grid.weights, fields.tail(fields.grid.nodes)
        two, three = max(fields.ties(2), 1e-100), fields.ties(3)

        # A cycle of length ℓ meets itself about meeting × ℓ²/N times. Rearranging a long one costs
        # about 1/J2, unless a low penalty leaves few edges in play.
        self.meeting = three / two**2
        self.margin = float(weights @ (tail * fields.g))  # z E[(h + h′ − w)⁺]
        self.energy = min(1 / two, 2 * self.margin)
        # The top eigenvalue of K_0 is 1 unless vertices may stay alone. The parity of N then fades
        # as exp(−fading × N). On a regular graph, fading is about twice the share of such vertices.
        self.top = 1.0 if cycles.shift_modes else max(-float(cycles.ratios.min()), 1e-100)
        self.fading = -math.log(self.top) * max(self.meeting, 0.7)

        # Each mode of K_0 adds a share to a, from cycles of about its decay length. That is long
        # for a law with two distant peaks.
        ratios = cycles.ratios
        sums = 2 * ratios**2 / (1 - ratios**2) if problem.bipartite else ratios / (1 - ratios)
        self.shares = abs(cycles.amplitudes * sums)
        self.lengths = abs(sums) + lattice.pinned * np.where(ratios > 0, 4, 2)
        # What the odd cycles add to a because they may not be half occupied.
        self.gap = frustration(lattice, FINE, None)[0] if problem.frustrated else 0.0

        # Rare dear edges: the mean excess of a field, or of the least of a few weights, over 3/J2.
        # A small graph may have to take one of z/2 edges, and a matching its one bridge.
        median = float(x[tail >= 0.5].max(initial=x[0]))
        self.dear_fields = float(weights @ (tail * (x > median + 3 / two)))
        w = np.minimum(2 * median + 3 / two + FAR, 2 * lattice.penalty)
        dearer = np.log1p(-np.minimum(lattice.edge_distribution(w) / lattice.z, 1 - 1e-16))
        forced = 100 * np.exp(math.ceil(lattice.z / 2) * dearer)
        if problem.frustrated and lattice.z == 3:
            forced += 10 * np.exp(dearer)
        self.dear_edges = float(np.diff(w) @ forced[:-1])

        # What a vertex pays if it has no partner.
        prices = np.minimum(FAR, lattice.penalty)
        self.alone = float(np.diff(prices) @ (1 - lattice.loop_distribution(prices[:-1])))
        if not self.ensemble.regular:
            z, chances = lattice.z, self.ensemble.chances
            degrees, offer = np.arange(chances.size), np.clip(fields.g / z, 0, 1)
            self.upsilon = abs(upsilon)
            self.dispersion = float(chances @ (degrees - z) ** 2) / z
            self.hub_degree = float(np.average(degrees, weights=chances * degrees**3.0))
            # Two hubs are likely to be joined until N is well above this.
            self.hubs = float(np.average((degrees - z) ** 2 / z, weights=chances * degrees**2))
            # What one more edge is worth to a vertex of the least degree.
            self.least_degree = int(np.flatnonzero(chances)[0])
            others = (1 - lattice.loop_distribution(x)) * (1 - offer) ** self.least_degree
            self.one_edge = float(weights @ (others * offer))

    def doubt(self, n: float) -> str:
        """Return why there is no bound at this size, or an empty string."""
        problem, lattice = self.problem, self.lattice
        if n % 2 == 1 and not (problem.fractional or lattice.pinned):
            return f"N must be even, not {n}: an odd N leaves a vertex unmatched"
        if n % 1 == 0 and not lattice.dense:
            try:  # `check_size` would also refuse sizes that are only too large to simulate
                self.ensemble.require_graphs(int(n), problem.bipartite)
            except ValueError as cause:
                return str(cause)
        if n < LEAST_SIZE:
            return f"below N = {LEAST_SIZE} the terms left out may be as large as those kept"
        if problem.frustrated and not lattice.pinned and lattice.law.tail_index <= 1.001:
            return (
                f"the {lattice.name} law has no mean, so the rare graphs that need one dear edge "
                "may make the average cost infinite"
            )
        if self.ensemble.regular:
            return ""
        least = math.ceil(2 * self.hub_degree * (self.hub_degree + 1) / lattice.z)
        if self.ensemble.edge_noise is None and n < least:
            return f"below N = {least} the hubs of {self.ensemble.label} barely fit in a graph"
        if self.alone * math.exp(-self.fading * n) > 10 * self.energy:
            return (
                f"a vertex pays so much to stay alone that at N = {n} the rare graphs of "
                f"{self.ensemble.label} that force one more to do so may outweigh the terms kept"
            )
        return ""

    def even_part(self) -> float:
        """Bound c_0: the part of the fractional problem's 1/N² coefficient that ignores parity."""
        return self.lattice.unit * self._pairs(math.inf, parity=1.0)

    def at(self, n: float) -> float:
        """Bound what the expansion leaves out of the cost at this size, as c/N²."""
        problem, fades = self.problem, self.fading * n
        parity = math.exp(-fades)
        c = self._pairs(n, parity) + self._degrees(n, parity)
        if problem.bipartite:
            return self.lattice.unit * (c + 3.6 * self.energy) / n**2
        c += parity * self.dear_edges / n
        if problem.frustrated:
            c += parity * 2.2 * self.energy
        elif self.lattice.pinned or problem.loopy:  # the expansion has no term for parity
            c += parity * 3 * self.energy
        else:  # the next term after it
            c += 16 * self.energy / n
        # Where degrees above 2 are rare, one cycle may hold most of the graph.
        c += self.energy * n / 2 * math.sqrt(fades) * parity * math.exp(-self.meeting * n)
        if self.lattice.pinned and problem.frustrated:
            # Rare unmatched vertices leave the odd cycles as long as with no penalty, and the
            # parity of their number costs energy: a whole penalty if one vertex is left over.
            c += self.gap * n * (4 / math.sqrt(n) + 2 * fades) / (1 + fades**2)
            left_over = n**-4 if self.ensemble.regular and n % 2 == 0 else 1
            c += 2 * n * parity * left_over * self.alone
        return self.lattice.unit * c / n**2

    def _pairs(self, n: float, parity: float) -> float:
        """Bound what pairs of cycles add to c. A cycle longer than √N runs into itself."""
        slow = float(self.shares @ (self.lengths**2 / (2 + self.lengths**2 / n)))
        if self.problem.difference:  # most of it is the same in both problems
            slow /= 4
        least = self.energy * (0.02 * self.top**2 if self.lattice.pinned else 0.05)
        return least + slow + (6 + 40 * parity) * self.dear_fields

    def _degrees(self, n: float, parity: float) -> float:
        """Bound what the spread of the degrees adds to c."""
        if self.ensemble.regular:
            return 0.0
        independent = self.ensemble.edge_noise is None
        hubs = self.hubs if independent else 1.0
        c = 2 * (1 + hubs) * self.gap
        if self.problem.difference:
            return c
        c += (1 + hubs) * self.upsilon + hubs * self.margin * self.top / 2
        if independent:
            c += 2 * hubs * self.dispersion * self.margin  # in υ, terms of this size may cancel
            # A few vertices of low degree may have too few neighbours between them.
            c += (
                2 * parity * self.alone * min(n, 12 * hubs ** min(max(self.least_degree - 1, 1), 4))
            )
            # If odd or even degrees are rare, the need for an even sum changes how many there are.
            sign = float(self.ensemble.generating(-1.0))
            bias = abs(sign) ** n * (-1 if sign < 0 and n % 2 == 1 else 1)
            c += 4 * n**2 * self.one_edge * (1 - abs(sign)) * abs(bias) / max(1 + bias, 1e-9)
        return c
