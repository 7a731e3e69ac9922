"""The nominal times by which the multilevel estimator shares out its work.

They stand in for a clock, so that a result is the same on every machine. They are roughly
nanoseconds per vertex, but they are frozen: any change here changes the numbers for a seed, and
needs a new stream version. To correct a predicted run time, edit `cost_forecast.py`.

`multilevel.py` defines sweep, level, draw, block and lane.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rrgmatch import _core
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem
from rrgmatch.sampling.task import WIDE_LANE, has_diagram, has_random_degrees, weights_at

DEPTHS, LOOPY_DEPTHS = (4, 12, 28, 64), (2, 6, 14, 28)
"""The numbers of sweeps after which the Bethe energy may be read."""


@dataclass(frozen=True)
class WorkShares:
    """What to sweep at one point, and the nominal time of each step."""

    point: Point

    @property
    def problem(self) -> Problem:
        """The problem, with its penalty."""
        return self.point.problem

    @property
    def z(self) -> float:
        """The mean degree."""
        return self.point.z

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self.point.n

    @cached_property
    def graphs(self) -> _core.Ensemble:
        """The generator, which tells whether the graph and the degrees vary."""
        return self.point.ensemble.core(self.n, self.problem.bipartite)

    @property
    def random_degrees(self) -> bool:
        """Whether the degrees differ from graph to graph."""
        return has_random_degrees(self.graphs)

    @property
    def given(self) -> bool:
        """Whether the graph is the user's own."""
        return self.graphs.one_graph and not self.point.ensemble.regular

    @property
    def diagram(self) -> bool:
        """Whether each graph gets a diagram, which gives the optimum of a whole block of draws."""
        return has_diagram(self.point)

    @property
    def controls(self) -> int:
        """The number of features that come before the first Bethe energy."""
        of_graph = _core.DIAGRAM_CONTROLS if self.diagram else _core.GRAPH_FEATURES
        return of_graph * (self.diagram or self.random_degrees) + _core.CONTROLS

    @property
    def counts_unmatched(self) -> bool:
        """Whether each graph is solved once more, for the least number of unmatched vertices."""
        wanted = self.random_degrees and not (self.problem.loopy or self.problem.difference)
        return wanted and self.penalty > WIDE_LANE

    @property
    def penalty(self) -> float:
        """In the core's units; infinite if there is none."""
        return weights_at(self.point).penalty

    @property
    def has_loops(self) -> bool:
        """Whether each vertex has a self-loop: a weight of its own, or the penalty."""
        return self.problem.loopy or self.problem.penalty is not None

    @cached_property
    def branching(self) -> float:
        """The mean number of further edges at the end of an edge: z − 1 on a regular graph."""
        return round(float(self.point.ensemble.generating(1, 2)) / self.z, 9)

    @cached_property
    def cheap_share(self) -> float:
        """The share of a dense graph's edges that is swept: about ln N + 6 at a vertex, or more.

        They are the cheapest edges, and an optimum seldom uses another. A sparse graph keeps all.
        """
        degree = round(math.log(self.n)) + 6
        lowest = int(np.searchsorted(np.cumsum(self.point.ensemble.chances), 0.5 / self.n))
        return degree / lowest if lowest >= 3 * degree else 1.0

    @property
    def degree(self) -> float:
        """The mean number of swept edges at a vertex, less any self-loop."""
        return self.z * self.cheap_share

    @property
    def edges(self) -> float:
        """Swept edges per vertex, self-loops included."""
        return self.degree / 2 + self.has_loops

    @property
    def odd_cycles(self) -> bool:
        """Whether the last prediction adds what the half-occupied odd cycles cost a matching."""
        return self.problem.frustrated and not self.diagram

    @property
    def depths(self) -> tuple[int, ...]:
        """The numbers of sweeps worth making. Small graphs and self-loops need the fewest."""
        if self.diagram:  # only the gap needs sweeps, for the fractional optimum
            return (12,) * bool(self.problem.difference)
        if self.problem.loopy:  # another law may make the loops too dear to help
            return LOOPY_DEPTHS[: 2 if self.point.law.built_in else 3 + (self.n > 400)]
        if (penalty := self.penalty) <= 3:
            return LOOPY_DEPTHS[: 2 + (penalty > 0.75) + (penalty > 1.5 and self.n > 400)]
        if self.problem.difference:  # it uses no Bethe energy, only the last fields
            return (DEPTHS[1 + (self.n > 48)],)
        most = 20_000 if self.problem.frustrated else 400
        return DEPTHS[: 2 + (self.n > 48) + (self.n > most)]

    @property
    def least_graphs(self) -> int:
        """The fewest graphs on a level. Its error comes from the scatter between them.

        The gap and a diagram's optimum need more, since they are large on a few rare graphs.
        """
        return 64 if self.problem.difference or self.diagram else 16

    @property
    def solves_a_graph(self) -> int:
        """The most exact solves on one graph. Graphs with random degrees differ, so take more."""
        return 4 if self.counts_unmatched else 8 if self.random_degrees else _core.LANES

    @property
    def pilot_draws(self) -> int:
        """The draws on each graph in the pilot's run that measures how graphs differ."""
        return _core.LANES * (8 if self.diagram else 1)

    def graph(self) -> float:
        """Drawing one graph and laying it out for predictions. An only graph is made just once."""
        if self.graphs.one_graph:
            return 1.0
        independent_edges = self.point.ensemble.edge_noise is not None
        per_edge = 45 if independent_edges else 100 if self.random_degrees else 90
        layout = (
            per_edge * (self.z / 2 + self.has_loops)
            + min(20 * self.z * self.z, 650) * self.counts_unmatched
        )
        layout += 25 * self._diagram_steps()
        return (self.draw() + layout) * self._misses() * (1 + 10 / self.n)

    def draw(self) -> float:
        """Drawing one graph: edge by edge, by a chain of swaps, or by pairing the edges' ends."""
        if self.point.ensemble.edge_noise is not None:
            return 18 * self.z
        full = self.problem.complete_degree(self.n)
        z = min(self.z, full - self.z)
        far = self.branching + 1 if self.random_degrees else z  # the degree at the end of an edge
        if far > _core.MAX_EXACT_DEGREE:
            swaps = z / 4 * (math.log(z * self.n / 2) + 14) / (1 - z / (full + 1)) ** 2
            draw = swaps * (50 + z / 2)
        elif self.problem.bipartite:
            draw = 4 * z * (1 + math.exp((far - 1) ** 2 / 2) / max(far - 1, 1) ** 2 * 2)
        else:
            draw = 12 * z * (1 + math.exp((far * far - 1) / 4) / max(far * far - 1, 1) * 2)
        return 1.7 * draw + 150 * self.problem.bipartite if self.random_degrees else draw

    def lane(self, depths: tuple[int, ...], odd_cycles: bool) -> float:
        """Making one draw and predicting its cost, as a part of a full block."""
        sweep = 0.07 * (self.z + 1) if self.z + self.has_loops <= _core.MOST_TABLED else 0.65
        if not self.graphs.common_degree and self.cheap_share == 1:  # swept by rising degree
            sweep = 0.3
        choice = 3.0 if self.cheap_share < 1 else 0.0  # each block picks its cheap edges anew
        swept = self.edges * (0.55 + choice + 0.2 * len(depths) + sweep * max(depths, default=0))
        cycles = odd_cycles * (1.5 + 2.5 * self.edges + 200 / self.n)
        return (swept + cycles) * self._misses() + 0.08 * self._diagram_steps()

    def solve(self) -> float:
        """One exact solve that starts from the swept fields."""
        return (35 + 45 * self.edges) * (1.6 if self.problem.frustrated else 1.0) * self._misses()

    def exact_level(self) -> float:
        """One solve of the exact level, with its share of the graph and of the sweeps."""
        shared = self.graph() + _core.LANES * self.lane(self.depths, self.odd_cycles)
        return self.solve() + shared / self.solves_a_graph

    def _diagram_steps(self) -> float:
        """The steps of a diagram, per vertex. They grow exponentially with N."""
        if not self.diagram:
            return 0.0
        at_16, growth = (3.4, 1.085) if self.z == 3 else (10.0, 1.15)
        return round(at_16 * growth ** (self.n - 16), 3)

    def _misses(self) -> float:
        """The slowdown once an instance outgrows the caches."""
        return 1 + 0.3 * math.log2(max(self.edges * self.n / 4000, 1))
