"""From a call's arguments to the point that is sampled, and to the core's task for it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from rrgmatch import _core
from rrgmatch.instances.inputs import graph_edges
from rrgmatch.model.ensembles import EnsembleLike, get_ensemble
from rrgmatch.model.ensembles.given import GivenGraph
from rrgmatch.model.laws import LawLike, get_law
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.sampling.weights import weights_at

WIDE_LANE = 2 * _core.LANE_LIMIT / _core.LANE_UNIT
"""The dearest weight that the sweeps can hold where the degrees differ: twice the usual, since a
vertex with few edges may be forced to take a dear one."""
_DIAGRAM_SIZES: dict[float, int] = {3: 48, 4: 32}
"""By z, the largest N at which a diagram of all perfect matchings reaches an error soonest."""


def named_point(
    problem: str | Problem,
    z: EnsembleLike,
    law: LawLike,
    penalty: float | None,
    n: int = 0,
    length: int = 0,
) -> Point:
    """Return a point with z ≥ 3 or a penalty. Its `n` and `length` are left to `Sampler.check`."""
    problem = get_problem(problem, penalty=penalty)
    ensemble = get_ensemble(z, least=3 if problem.penalty is None else 1)
    return Point(problem, get_law(law), ensemble, n, length)


def checked_point(problem: Problem, law: LawLike, z: Any, n: object) -> Point:
    """Return a point whose graphs can be solved. With no `n`, `z` is the user's own graph."""
    if n is None:
        z = _given_graph(z, problem)
        n = z.n
    elif not isinstance(z, str | Mapping) and hasattr(z, "__len__"):
        raise ValueError("n must be left out with a graph of your own; give samples= by name")
    ensemble = get_ensemble(z, least=2)
    point = Point(problem, get_law(law), ensemble, ensemble.check_size(n, problem.bipartite))
    must_cover = (problem.fractional or problem.difference) and not problem.loopy
    # Whether a single graph has such a solution shows at its first solve.
    if must_cover and problem.penalty is None and has_random_degrees(ensemble.core(point.n)):
        raise ValueError(
            f"problem {problem.name} on {ensemble.name} needs a penalty: a graph whose degrees "
            "differ may have no fractional solution that covers every vertex"
        )
    weights_at(point)  # refuses a law or a penalty that cannot be sampled
    return point


def require_even_size(point: Point) -> Point:
    """Return the point, unless its regular graphs need a perfect matching and N is odd."""
    if point.classic and point.n % 2 and not point.problem.fractional:
        raise ValueError(f"N must be even, not {point.n}: an odd N leaves a vertex unmatched")
    return point


def _given_graph(source: Any, problem: Problem) -> GivenGraph:
    try:
        ensemble = get_ensemble(source)
    except ValueError:
        return GivenGraph(*graph_edges(source, problem))
    raise ValueError(f"n is missing: z = {ensemble.label} needs the number of vertices")


def resized(point: Point, least: int) -> Point:
    """Return the point at the first even size from `least` on that its graphs allow.

    If no such size comes soon, as for the user's own graph, the point stays as it is.
    """
    for n in range(least + least % 2, least + 1000, 2):
        with suppress(ValueError):
            return replace(point, n=point.ensemble.check_size(n, point.problem.bipartite))
    return point


def core_task(point: Point, engine: str = "auto") -> _core.CostTask:
    """Describe a checked point's instances to the core. cpp/sampling/task.hpp has the fields."""
    problem, weights = point.problem, weights_at(point)
    solved = problem.difference[0] if problem.difference else problem
    graphs = point.ensemble.core(point.n, problem.bipartite)
    task = _core.CostTask(solved.name, bool(problem.difference), graphs, weights.core, engine)
    task.penalty, task.edge_below_zero = weights.penalty, weights.below_zero[0]
    task.empty_cost = -2 * weights.gauge.vertex
    task.centres_pairs = has_random_degrees(graphs) and point.ensemble.edge_noise is None
    task.diagram = has_diagram(point)
    if task.diagram or (not graphs.common_degree and weights.penalty > WIDE_LANE / 2):
        task.lane_scale = 0.5
    return task


def has_diagram(point: Point) -> bool:
    """Return whether the graphs are small enough for cpp/sampling/diagram.hpp to be worth while."""
    matching = point.classic and point.problem.frustrated and point.n % 2 == 0
    return matching and point.z + 1 < point.n <= _DIAGRAM_SIZES.get(point.z, 0)


def onward_edges(point: Point) -> float:
    """Return the mean number of other edges at the end of an edge: z − 1 on a regular graph."""
    return float(point.ensemble.generating(1.0, 2)) / point.z


def has_random_degrees(graphs: _core.Ensemble) -> bool:
    """Return whether the degrees differ from graph to graph."""
    return not (graphs.common_degree or graphs.one_graph)
