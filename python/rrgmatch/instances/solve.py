"""Exact solution of single instances and of batches."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch import _core
from rrgmatch.instances.from_networkx import VertexWeights, from_networkx, is_networkx, node_weights
from rrgmatch.instances.from_sparse import from_sparse, is_sparse
from rrgmatch.instances.instance import check_no_isolated_vertex, make_instance
from rrgmatch.instances.labelled import LabelledGraph
from rrgmatch.model.arguments import choice, thread_count
from rrgmatch.model.problems import Problem, get_problem

ENGINES = ("auto", "lemon")


@dataclass(frozen=True, eq=False)
class Matching:
    """An optimal solution."""

    total: float
    """Σ m_e w_e + Σ m_v w_v."""
    size: float
    """|M| = Σ m_e + ½ Σ m_v; an int whenever it is whole."""
    occupation: NDArray[np.float64]
    """m_e for each edge, in the order given: 0, ½ or 1."""
    vertex_occupation: NDArray[np.float64]
    """m_v for each vertex: 1 if it is matched to itself, else 0."""
    edges: NDArray[np.integer] = field(repr=False)
    """The ends of each edge of `occupation`, as positions in `labels`."""
    labels: Sequence[Hashable] = field(repr=False)
    """The user's name for each vertex of `vertex_occupation`."""

    @cached_property
    def pairs(self) -> dict[tuple[Hashable, Hashable], float]:
        """The occupation, 1 or ½, of each matched (u, v) by label; (v, v) if self-matched."""
        links = (self.occupation > 0) & (self.edges[:, 0] != self.edges[:, 1])
        pairs: dict[tuple[Hashable, Hashable], float] = {}
        for (u, v), share in zip(
            self.edges[links].tolist(), self.occupation[links].tolist(), strict=True
        ):
            pair = self.labels[u], self.labels[v]
            pairs[pair] = pairs.get(pair, 0.0) + share  # two parallel edges may share a pair
        alone = (self.labels[v] for v in np.flatnonzero(self.vertex_occupation).tolist())
        return pairs | {(label, label): 1.0 for label in alone}

    @property
    def cost(self) -> float:
        """The paper's cost, total/|M|; NaN if nothing is matched."""
        return self.total / self.size if self.size else math.nan


def solve(
    edges: Any,
    weights: ArrayLike | None = None,
    problem: str | Problem = "mp",
    n: int | None = None,
    vertex_weights: VertexWeights = None,
    *,
    engine: str = "auto",
    maximize: bool = False,
    biadjacency: bool | None = None,
) -> Matching:
    """Solve one instance exactly.

    Parameters
    ----------
    edges : array of shape (m, 2), networkx graph, sparse matrix, or result of `read_graph`
        Vertex indices from 0. Parallel edges are allowed. A row (v, v) is a vertex weight of the
        loopy problem. docs/own-graphs.md says how the other kinds are read.
    weights : array of shape (m,)
        Finite, of either sign. For a networkx graph, an edge attribute: "weight" by default.
    problem : {"mp", "ap", "fmp", "lmp"}
        Without a perfect matching, "mp" and "ap" give the cheapest of maximum cardinality.
    n : int, optional
        The number of vertices; by default the least that holds every index.
    vertex_weights : array of shape (n,), optional
        The price of matching a vertex to itself, for "lmp". For a networkx graph, also a node
        attribute or a mapping.
    engine : {"auto", "lemon"}
        "auto" runs a fast search, checks its dual certificate, and calls LEMON if that fails.
    maximize : bool
        Find the heaviest solution, still among those of maximum cardinality.
    biadjacency : bool, optional
        The rows and columns of a sparse matrix are the two sides. By default, if it is not square.

    Raises
    ------
    ValueError
        On malformed input, an infeasible fractional problem or a non-bipartite assignment.

    Examples
    --------
    >>> best = solve([[0, 1], [1, 2], [2, 3], [3, 0]], [1.0, 5.0, 2.0, 5.0])
    >>> best.total, best.size, best.cost, best.occupation.tolist()
    (3.0, 2, 1.5, [1.0, 0.0, 1.0, 0.0])
    >>> best.pairs
    {(0, 1): 1.0, (2, 3): 1.0}
    """
    kind, engine = get_problem(problem), choice("engine", engine, ENGINES)
    graph = _labelled(edges, weights, kind, biadjacency)
    if is_networkx(edges):
        vertex_weights = node_weights(edges, vertex_weights)
    if isinstance(vertex_weights, Mapping):
        raise ValueError("vertex_weights may be a mapping only with a networkx graph")
    if graph is None:
        return _solve_arrays(kind, edges, weights, n, vertex_weights, engine, maximize)
    if n is not None and n != len(graph.labels):
        raise ValueError(f"n is {n}, but the graph has {len(graph.labels)} vertices")
    return _solve_labelled(kind, graph, vertex_weights, engine, maximize)


def _labelled(
    graph: object, weights: ArrayLike | None, kind: Problem, biadjacency: bool | None
) -> LabelledGraph | None:
    """Return a graph that carries its own weights in one form, or None for an array of edges."""
    if biadjacency is not None and not is_sparse(graph):
        raise ValueError("biadjacency applies to a scipy sparse matrix only")
    if is_networkx(graph):
        return from_networkx(graph, weights)
    if not (is_sparse(graph) or isinstance(graph, LabelledGraph)):
        return None
    if weights is not None:
        raise ValueError("this graph carries its own weights: leave weights out, and name problem=")
    return graph if isinstance(graph, LabelledGraph) else from_sparse(graph, kind, biadjacency)


def _solve_labelled(
    kind: Problem, graph: LabelledGraph, own: ArrayLike | None, engine: str, maximize: bool
) -> Matching:
    """Self-loops are left empty unless the problem is loopy, so one graph serves all four."""
    usable = kind.loopy | (graph.edges[:, 0] != graph.edges[:, 1])
    edges, n = graph.edges[usable], len(graph.labels)
    if kind.fractional and own is None:
        check_no_isolated_vertex(kind, edges, graph.labels)
    best = _solve_arrays(kind, edges, graph.weights[usable], n, own, engine, maximize)
    occupation = np.zeros(len(usable))
    occupation[usable] = best.occupation
    return replace(best, occupation=occupation, edges=graph.edges, labels=graph.labels)


def _solve_arrays(
    kind: Problem,
    edges: ArrayLike,
    weights: ArrayLike | None,
    n: int | None,
    vertex_weights: ArrayLike | None,
    engine: str,
    maximize: bool,
) -> Matching:
    instance = make_instance(kind, edges, weights, n, vertex_weights, batch=False)
    sign = -1.0 if maximize else 1.0
    total, cover = _core.solve(
        kind.name, instance.n, instance.edges, sign * instance.weights, engine
    )
    _check_overflow(total)

    cover = cover[cover >= 0]
    is_loop = instance.edges[:, 0] == instance.edges[:, 1]
    occupation = np.where(is_loop, 1.0, 0.5)
    occupation *= np.bincount(cover, minlength=len(is_loop))
    vertex_occupation = np.zeros(instance.given_vertices)
    vertex_occupation[instance.edges[is_loop & (occupation > 0), 0]] = 1
    size = len(cover) / 2 if len(cover) % 2 else len(cover) // 2
    return Matching(
        total=sign * total + 0.0,
        size=size,
        occupation=occupation[: instance.given_edges],
        vertex_occupation=vertex_occupation,
        edges=np.array(edges, dtype=np.int32).reshape(-1, 2),
        labels=range(instance.given_vertices),
    )


def solve_batch(
    edges: ArrayLike,
    weights: ArrayLike,
    problem: str | Problem = "mp",
    vertex_weights: ArrayLike | None = None,
    *,
    n: int | None = None,
    engine: str = "auto",
    threads: int = 1,
) -> NDArray[np.float64]:
    """Return the optimal total of each of k weight draws on one graph.

    This is several times faster than k calls of `solve`, since min-sum sweeps over 32 draws at a
    time start each search close to its optimum.

    Parameters
    ----------
    edges, problem, n, engine
        As for `solve`.
    weights : array of shape (k, m)
    vertex_weights : array of shape (k, n) or (n,), optional
    threads : int
        The totals do not depend on it.

    Examples
    --------
    >>> solve_batch([[0, 1], [1, 2], [2, 3], [3, 0]], [[1, 5, 2, 5], [9, 2, 9, 2]]).tolist()
    [3.0, 4.0]
    """
    kind, engine = get_problem(problem), choice("engine", engine, ENGINES)
    instance = make_instance(kind, edges, weights, n, vertex_weights, batch=True)
    totals, _ = _core.solve_batch(
        kind.name, instance.n, instance.edges, instance.weights, engine, thread_count(threads)
    )
    _check_overflow(totals)
    return totals


def _check_overflow(totals: ArrayLike) -> None:
    if not np.isfinite(totals).all():
        raise ValueError("the optimal total overflows double precision: scale the weights down")
