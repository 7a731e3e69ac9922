"""How the multilevel estimator shares out its work. `multilevel.py` defines the words used here.

Nominal times stand in for a clock, so that a result is the same on every machine. They are roughly
nanoseconds per vertex, but they are frozen: any change here changes the numbers for a seed, and
needs a new stream version. To correct a predicted run time, edit the forecast in `cost.py`.
"""

import math

import numpy as np

from rrgmatch import _core
from rrgmatch.model.point import Point
from rrgmatch.sampling.task import WIDE_LANE, has_diagram, has_random_degrees, onward_edges
from rrgmatch.sampling.weights import weights_at

DEPTHS, LOOPY_DEPTHS = (4, 12, 28, 64), (2, 6, 14, 28)
"""The numbers of sweeps after which the Bethe energy may be read."""
SHALLOW_SHARE = (0.5, 6.0)
"""Bounds on the shallow levels' time over the exact one's, which keep a run's time predictable."""


def pilot_size(samples: int) -> int:
    """Return the exact solves of the pilot, which come on top of `samples`."""
    return min(max(samples // 8, 64), 4096)


class WorkShares:
    """What to sweep at one point, and the nominal time of each step."""

    def __init__(self, point: Point) -> None:
        problem, ensemble = point.problem, point.ensemble
        self.point, self.problem, self.z, self.n = point, problem, point.z, point.n
        self.graphs = ensemble.core(point.n, problem.bipartite)
        self.random_degrees = has_random_degrees(self.graphs)
        self.given = self.graphs.one_graph and not ensemble.regular  # the user's own graph
        self.branching = round(onward_edges(point), 9)
        self.penalty = weights_at(point).penalty  # in the core's units; infinite if there is none
        self.has_loops = problem.loopy or problem.penalty is not None  # a penalty is a self-loop

        # A dense graph sweeps only about ln N + 6 cheapest edges at a vertex: an optimum seldom
        # uses another. `edges` counts those that are swept, per vertex, self-loops included.
        kept = round(math.log(point.n)) + 6
        lowest_degree = int(np.searchsorted(np.cumsum(ensemble.chances), 0.5 / point.n))
        self.cheap_share = kept / lowest_degree if lowest_degree >= 3 * kept else 1.0
        self.edges = point.z * self.cheap_share / 2 + self.has_loops

        # A matching's last prediction is a diagram's optimum, or adds what the odd cycles cost.
        self.diagram = has_diagram(point)
        self.odd_cycles = problem.frustrated and not self.diagram
        self.depths = self._depths()
        # The controls are the features that come before the first Bethe energy.
        of_graph = _core.DIAGRAM_CONTROLS if self.diagram else _core.GRAPH_FEATURES
        self.controls = of_graph * (self.diagram or self.random_degrees) + _core.CONTROLS
        # If the penalty is too high for the sweeps, one more solve counts the unmatched vertices.
        has_unmatched = self.random_degrees and not (problem.loopy or problem.difference)
        self.counts_unmatched = has_unmatched and self.penalty > WIDE_LANE

        # A level's error comes from the scatter between its graphs. The gap and a diagram's
        # optimum need more of them, since they are large on a few rare graphs.
        self.least_graphs = 64 if problem.difference or self.diagram else 16
        # The more the graphs differ from each other, the fewer exact solves may share one.
        most_solves = 8 if self.random_degrees else _core.LANES
        self.solves_a_graph = 4 if self.counts_unmatched else most_solves
        self.pilot_draws = _core.LANES * (8 if self.diagram else 1)  # on each of `pilot_graphs`

    def _depths(self) -> tuple[int, ...]:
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

    def pilot_graphs(self, solves: int) -> int:
        """Return the further graphs on which a pilot measures how graphs differ, if it must."""
        graphs = max(solves * _core.LANES // self.pilot_draws // 2, 100)
        return graphs if self.random_degrees or self.diagram else 0

    def pilot_share(self, samples: int) -> float:
        """Return roughly the pilot's share of the time, for the progress bar."""
        exact, pilot = max(samples, _core.LANES * self.least_graphs // 2), pilot_size(samples)
        return pilot / (pilot + exact * (1 + self.likely_shallow_share()))

    def likely_shallow_share(self) -> float:
        """Guess the time of the shallow levels over that of the exact one, before any pilot.

        Odd cycles keep the exact level noisy on regular graphs, unless a low penalty makes them
        rare. With random degrees, a penalty or a diagram, the estimator holds to this guess.
        """
        most = SHALLOW_SHARE[1]
        if self.problem.difference and self.odd_cycles:
            return 1.5 if self.point.classic else 3.0
        if self.random_degrees or not self.odd_cycles or self.penalty < 2:
            return most
        return min(1.2 * math.sqrt(math.sqrt(self.n)), most)

    def direct_seconds(self) -> float:
        """Return the seconds for one new graph and its solve, in the methods with no levels."""
        return 1e-9 * self.n * (self.graph() + self.solve() + 60 * self.z)

    def graph(self) -> float:
        """Drawing one graph and laying it out for the sweeps. A fixed graph is made just once."""
        if self.graphs.one_graph:
            return 1.0
        independent_edges = self.point.ensemble.edge_noise is not None
        per_edge = 45 if independent_edges else 100 if self.random_degrees else 90
        layout = per_edge * (self.z / 2 + self.has_loops)
        layout += min(20 * self.z * self.z, 650) * self.counts_unmatched
        layout += 25 * self._diagram_steps()
        return (self.draw() + layout) * self.cache_misses() * (1 + 10 / self.n)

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
        return (swept + cycles) * self.cache_misses() + 0.08 * self._diagram_steps()

    def solve(self) -> float:
        """One exact solve that starts from the swept fields."""
        return (
            (35 + 45 * self.edges) * (1.6 if self.problem.frustrated else 1.0) * self.cache_misses()
        )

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

    def cache_misses(self) -> float:
        """The slowdown once an instance outgrows the caches."""
        return 1 + 0.3 * math.log2(max(self.edges * self.n / 4000, 1))
