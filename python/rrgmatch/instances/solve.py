"""Exact solution of single instances and of batches."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch import _core
from rrgmatch.instances import inputs
from rrgmatch.instances.instance import Instance, make_instance
from rrgmatch.instances.labels import LabelledGraph
from rrgmatch.instances.readings import Columns, Request
from rrgmatch.instances.reduction import occupations, price_of, reduce
from rrgmatch.instances.sides import question_zeros
from rrgmatch.instances.values import LARGEST_EXACT, is_whole, warn
from rrgmatch.model.arguments import choice, thread_count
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
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching. If no matching
        is perfect, "mp" and "ap" give the cheapest of those with the most edges.
    n : int, optional
        The number of vertices; by default the least that holds every index.
    vertex_weights : array of shape (n,), mapping or Series, optional
        The price of matching a vertex to itself, for "lmp". For a networkx graph, also a node
        attribute.
    engine : {"auto", "lemon"}
        "auto" runs a fast search and proves its answer optimal. If the proof fails, it calls the
        LEMON library, as "lemon" always does.
    maximize : bool
        Find the heaviest solution in place of the cheapest.
    any_size : bool
        Let any vertex stay unmatched at no cost, even if it could be matched.
    penalty : float, optional
        Let any vertex stay unmatched at this price, which is added to the total, or with
        `maximize` taken off it. Every vertex counts: one with no edge, or a matrix's spare row.
    format, columns, two_sided, names, nonedge, merge_labels
        As for `read_graph`, and for objects too. An error or a warning says when one is needed.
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
        assignment. A lesser doubt about the input is a warning.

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
    price, sign = price_of(kind, any_size), -1 if maximize else 1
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
    else:  # just built from checked input, with no self-loop: a dense assignment saves a check
        instance = Instance(count, graph.edges, graph.weights, len(graph.edges), None)
    ends = graph.edges if graph else instance.edges[: instance.given_edges]
    labels = graph.labels if graph else range(instance.n)

    # A penalty above all that the weights can add up to gives the same solution as any larger one,
    # beside which the weights would be lost in rounding. So the core gets no more than that.
    capped = price and min(price, 2 * instance.n * float(abs(instance.weights).max(initial=0)) or 1)
    total, cover = _core.solve(*(core := reduce(kind, instance, labels, sign, capped)), engine)
    shares, alone, covered = occupations(kind, instance, cover, price and 2 * sign * price)
    total = sign * (total + ((price or 0) - (capped or 0)) * (instance.n - covered)) + 0.0
    if not math.isfinite(total):
        raise ValueError(_OVERFLOW)
    used = instance.weights[shares > 0] if abs(total) > LARGEST_EXACT and not price else None
    if used is not None and is_whole(used) and abs(used).max() <= LARGEST_EXACT:
        warn(["the total is past 2^53, so it and the optimum may be off by a few units"])
    if graph and graph.filled and covered and np.count_nonzero(core[3][cover]) < len(cover):
        question_zeros(graph, shares[: len(ends)] > 0, own is not None, request)
    warn(request.notes)
    size = covered / 2 if covered % 2 else covered // 2
    return Matching(total, size, shares[: len(ends)], alone, ends, labels, kind.penalty)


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
    threads : int
        How many threads share the draws. The totals do not depend on it.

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
    if (price := price_of(kind, any_size)) and n is None and own is None:
        inputs.question_origin(instance.edges, request)
        warn(request.notes)
    core = reduce(kind, instance, range(instance.n), sign := -1 if maximize else 1, price)
    totals, _ = _core.solve_batch(*core, engine, thread_count(threads))
    if not np.isfinite(totals).all():
        raise ValueError(_OVERFLOW)
    return sign * totals + 0.0
