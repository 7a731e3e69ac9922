"""Exact solution of single instances and of batches."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch import _core
from rrgmatch.instances import arrays, inputs
from rrgmatch.instances.arrays import LARGEST_EXACT, Instance, make_instance, warn
from rrgmatch.instances.labels import LabelledGraph
from rrgmatch.instances.readings import READING_OPTIONS, Columns, Request
from rrgmatch.model.arguments import choice, thread_count
from rrgmatch.model.parameters import documented, documented_with
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.progress import shows_progress

ENGINES = ("auto", "lemon")

_OVERFLOW = "the optimal total overflows double precision: scale the weights down"


@dataclass(frozen=True, eq=False)
class Matching:
    """An optimal solution. m_e is the occupation of an edge, and m_v that of a self-loop."""

    total: float
    """The total weight, Σ m_e w_e + Σ m_v w_v, with the penalties that are paid."""
    size: float
    """Half the number of covered vertices, |M| = Σ m_e + ½ Σ m_v; an int if it is whole."""
    occupation: NDArray[np.float64]
    """m_e for each edge, in the order given: 0, ½ or 1."""
    vertex_occupation: NDArray[np.float64]
    """m_v for each vertex: 1 if it is matched to itself, else 0."""
    edges: NDArray[np.integer] = field(repr=False)
    """The ends of each edge of `occupation`, as positions in `labels`."""
    labels: Sequence[Hashable] = field(repr=False)
    """The user's name for each vertex of `vertex_occupation`."""
    penalty: float | None = field(default=None, repr=False)
    """What each unmatched vertex has paid, if `solve` was given a penalty."""

    @cached_property
    def pairs(self) -> dict[tuple[Hashable, Hashable], float]:
        """The occupation, 1 or ½, of each matched (u, v) by label; (v, v) if self-matched."""
        links = np.flatnonzero(self.occupation > 0)
        links = links[self.edges[links, 0] != self.edges[links, 1]]
        pairs: dict[tuple[Hashable, Hashable], float] = {}
        shares = self.occupation[links].tolist()
        for (u, v), share in zip(self.edges[links].tolist(), shares, strict=True):
            pair = self.labels[u], self.labels[v]
            pairs[pair] = pairs.get(pair, 0.0) + share  # two parallel edges may share a pair
        alone = (self.labels[v] for v in np.flatnonzero(self.vertex_occupation).tolist())
        return pairs | {(label, label): 1.0 for label in alone}

    @property
    def cost(self) -> float:
        """The paper's cost, total/|M|, or NaN if |M| = 0. With a penalty, the total over N/2."""
        pairs = self.size if self.penalty is None else len(self.labels) / 2
        return self.total / pairs if pairs else math.nan


@documented_with(READING_OPTIONS)
@shows_progress
def solve(
    edges: Any,
    weights: ArrayLike | None = None,
    problem: str | Problem = "mp",
    n: int | None = None,
    vertex_weights: inputs.VertexWeights = None,
    *,
    engine: str = "auto",
    maximize: bool = False,
    any_size: bool = False,
    penalty: float | None = None,
    format: str | None = None,
    columns: Columns | None = None,
    two_sided: bool | None = None,
    biadjacency: bool | None = None,
    names: str | None = None,
    nonedge: float | None = None,
    merge_labels: bool | None = None,
) -> Matching:
    """Solve one instance exactly.

    Parameters
    ----------
    edges : array of shape (m, 2), or a graph with its weights
        Vertex indices from 0. Parallel edges are allowed. A row (v, v) is a vertex weight of the
        loopy problem. Also rows (u, v, w), a table, a dict, a dense or sparse matrix, a networkx
        graph, a path, or the result of `read_graph`: docs/own-graphs.md says how each is read.
    weights : array of shape (m,)
        Finite, of either sign; a masked weight removes its edge. For a networkx graph or a
        table with named fields, the name of an attribute or a column.
    problem
        If no matching is perfect, "mp" and "ap" give the cheapest of those with the most edges.
    n : int, optional
        The number of vertices; by default the least that holds every index.
    vertex_weights : array of shape (n,), mapping or Series, optional
        The price of matching a vertex to itself, for "lmp". For a networkx graph, an array is in
        the order of the nodes, and a string names a node attribute.
    engine : {"auto", "lemon"}
        "auto" runs a fast search and proves its answer optimal. If the proof fails, it calls the
        LEMON library, as "lemon" always does.
    maximize : bool
        Find the heaviest solution in place of the cheapest.
    any_size : bool
        Let any vertex stay unmatched for free, as a penalty of 0 does, but keep `cost` per pair.
        With `maximize`, this is the maximum-weight matching of networkx and Boost.
    penalty
        It is added to the total, or with `maximize` taken off it. Every vertex counts, even one
        with no edge or a matrix's spare row. In "lmp" it may take its own weight instead.
    biadjacency : bool, optional
        The same as `two_sided`, for a matrix.

    Returns
    -------
    Matching
        The optimum: its `total`, `size` and `cost`, and the matched `pairs`.

    Raises
    ------
    ValueError
        On malformed or ambiguous input, an infeasible fractional problem or a non-bipartite
        assignment. A lesser doubt about the input is a warning. Both name any option that helps.

    Examples
    --------
    >>> best = solve([[0, 1], [1, 2], [2, 3], [3, 0]], [1.0, 5.0, 2.0, 5.0])
    >>> best.total, best.size, best.cost, best.occupation.tolist()
    (3.0, 2, 1.5, [1.0, 0.0, 1.0, 0.0])
    >>> best.pairs
    {(0, 1): 1.0, (2, 3): 1.0}
    >>> solve([("a", "b", 5), ("b", "c", 11), ("c", "d", 5)], maximize=True, any_size=True).pairs
    {('b', 'c'): 1.0}
    >>> solve([[0, 1], [1, 2], [2, 3]], [1, 1, 9], penalty=2).total
    5.0
    >>> solve(np.array([[0, 5], [5, 1]]), problem="ap").total
    1.0
    """
    kind, engine = get_problem(problem, penalty=penalty), choice("engine", engine, ENGINES)
    price, sign = _price_of(kind, any_size), -1 if maximize else 1
    if biadjacency is not None:
        if weights is not None or two_sided not in (None, biadjacency):
            raise ValueError("biadjacency is two_sided for a dense or sparse matrix only")
        two_sided, format = biadjacency, format or "matrix"
    options = format, columns, two_sided, names, nonedge, merge_labels
    request = Request(*options, problem=kind, maximize=maximize)
    graph = inputs.as_graph(edges, weights := inputs.aligned_weights(edges, weights), request)
    own = inputs.own_weights(edges, graph, vertex_weights, request)
    warn(request.notes)
    if graph is None:
        instance = make_instance(kind, edges, weights, n, own, "indices")
        if price and n is None and own is None:
            inputs.question_origin(instance.edges, request)
    elif n not in (None, count := len(graph.labels)):
        raise ValueError(f"n is {n}, but the graph has {count} vertices")
    elif isinstance(edges, LabelledGraph) or not graph.first_side or kind.loopy or own is not None:
        instance = make_instance(kind, graph.edges, graph.weights, count, own, "graph")
    else:  # a reader has just checked it, and two sides have no self-loop: save a second check
        instance = Instance(count, graph.edges, graph.weights, len(graph.edges))
    ends = graph.edges if graph else instance.edges[: instance.given_edges]
    labels = graph.labels if graph else range(instance.n)

    # Beside a huge penalty the weights would be lost in rounding. All penalties above the weights'
    # largest possible sum give the same solution, so the core gets no more than that.
    capped = price and min(price, 2 * instance.n * float(abs(instance.weights).max(initial=0)) or 1)
    total, cover = _core.solve(*(core := _reduce(kind, instance, labels, sign, capped)), engine)
    shares, alone, covered = _occupations(kind, instance, cover, price and 2 * sign * price)
    total = sign * (total + ((price or 0) - (capped or 0)) * (instance.n - covered)) + 0.0
    if not math.isfinite(total):
        raise ValueError(_OVERFLOW)
    used = instance.weights[shares > 0] if abs(total) > LARGEST_EXACT and not price else None
    if used is not None and arrays.is_whole(used) and abs(used).max() <= LARGEST_EXACT:
        warn(["the total is past 2^53, so it and the optimum may be off by a few units"])
    if graph and graph.filled and covered and np.count_nonzero(core[3][cover]) < len(cover):
        inputs.question_zeros(graph, shares[: len(ends)] > 0, own is not None, request)
    warn(request.notes)
    size = covered / 2 if covered % 2 else covered // 2
    return Matching(total, size, shares[: len(ends)], alone, ends, labels, kind.penalty)


@documented
@shows_progress
def solve_batch(
    edges: ArrayLike,
    weights: ArrayLike,
    problem: str | Problem = "mp",
    vertex_weights: ArrayLike | None = None,
    *,
    n: int | None = None,
    engine: str = "auto",
    threads: int = 1,
    maximize: bool = False,
    any_size: bool = False,
    penalty: float | None = None,
) -> NDArray[np.float64]:
    """Return the optimal total of each of k weight draws on one graph.

    This is faster than k calls of `solve`. The cavity equations are first iterated for 32 draws at
    a time, which starts each exact search close to its optimum.

    Parameters
    ----------
    edges : array of shape (m, 2)
        Vertex indices from 0.
    weights : array of shape (k, m)
        One row for each draw, with a finite weight for each edge.
    vertex_weights : array of shape (k, n) or (n,), optional
        For "lmp", the price of matching a vertex to itself: a row for each draw, or one for all.
    problem, n, engine, maximize, any_size, penalty
        As for `solve`.

    Returns
    -------
    ndarray of shape (k,)
        The total weight of each optimum, as in `Matching.total`.

    Examples
    --------
    >>> solve_batch([[0, 1], [1, 2], [2, 3], [3, 0]], [[1, 5, 2, 5], [9, 2, 9, 2]]).tolist()
    [3.0, 4.0]
    """
    kind, engine = get_problem(problem, penalty=penalty), choice("engine", engine, ENGINES)
    own = inputs.own_weights(edges, None, vertex_weights, request := Request())
    instance = make_instance(kind, edges, weights, n, own, "batch")
    if (price := _price_of(kind, any_size)) and n is None and own is None:
        inputs.question_origin(instance.edges, request)
        warn(request.notes)
    core = _reduce(kind, instance, range(instance.n), sign := -1 if maximize else 1, price)
    totals, _ = _core.solve_batch(*core, engine, thread_count(threads))
    if not np.isfinite(totals).all():
        raise ValueError(_OVERFLOW)
    return sign * totals + 0.0


def _price_of(problem: Problem, any_size: bool) -> float | None:
    """Return what an unmatched vertex pays, or None if as many as possible must be matched."""
    if problem.penalty and any_size:
        raise ValueError("any_size means a penalty of 0: give one or the other")
    if problem.penalty and abs(problem.penalty) > 1e300:
        raise ValueError("a penalty past 1e300 overflows: leave it out for the largest matching")
    return 0.0 if any_size else problem.penalty


def _reduce(
    problem: Problem, instance: Instance, labels: Sequence[Hashable], sign: int, price: float | None
) -> tuple[str, int, Any, Any]:
    """Restate the options as the core's one problem: the cheapest of the largest solutions."""
    n, edges, weights = instance.n, instance.edges, instance.weights
    if instance.absent is not False:
        edges, weights = edges[~instance.absent], weights[~instance.absent]
    weights = -weights if sign < 0 else weights
    if price is not None:  # a vertex is left out by taking a self-loop at that price
        if problem.bipartite and not _core.is_bipartite(n, edges):
            raise ValueError("assignment needs a bipartite graph, and this one has an odd cycle")
        edges, weights = arrays.with_loops(n, edges, weights, price)
        return "lmp" if problem.fractional else "mp", n, edges, weights

    # A vertex with no edge makes a fractional problem infeasible. A matching just leaves it out,
    # and if there must be many of them, they are dropped here to save the core's time.
    if problem.fractional or n > 2 * len(edges):
        touched = np.zeros(n, dtype=bool)
        touched[edges] = True
        if not touched.all():
            if problem.fractional:
                cause = f"vertex {labels[int(touched.argmin())]!r} has no edge"
                raise ValueError(f"the {problem.title} problem is infeasible: {cause}")
            n, edges = int(touched.sum()), (np.cumsum(touched, dtype=np.int32) - 1)[edges]
    return problem.name, n, edges, weights


def _occupations(
    problem: Problem, instance: Instance, cover: NDArray[np.int32], even: float | None
) -> tuple[NDArray[np.float64], NDArray[np.float64], int]:
    """Return m_e for the instance's edges, m_v, and how many vertices are covered.

    `cover` is the core's solution: the edge in use at each vertex, or −1. Each vertex adds ½ to
    that edge, or fills it if it is a self-loop. An edge of weight `even` is no better than leaving
    both its ends out, and a matching goes without it.
    """
    occupation, vertex_occupation = np.zeros(len(instance.edges)), np.zeros(instance.n)
    usable = occupation if instance.absent is False else occupation[~instance.absent]
    covered = _core.add_halves(cover, usable)
    if instance.absent is not False:
        occupation[~instance.absent] = usable
    if even is not None and not problem.fractional:
        occupation[instance.weights == even] = 0
        covered = int(2 * occupation.sum())
    if problem.loopy:
        halves = np.flatnonzero(occupation == 0.5)
        first, second = instance.edges[halves].T
        occupation[halves[first == second]] = vertex_occupation[first[first == second]] = 1
    return occupation, vertex_occupation, covered
