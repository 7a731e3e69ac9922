"""Exact solution of single instances and of batches."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch import _core
from rrgmatch.instances.column_names import Columns
from rrgmatch.instances.inputs import (
    Reading,
    VertexWeights,
    aligned_weights,
    as_graph,
    ordered_vertex_weights,
)
from rrgmatch.instances.instance import Instance, make_instance
from rrgmatch.instances.reduction import checked_penalty, occupations, reduce
from rrgmatch.instances.values import LARGEST_EXACT, check_whole_total, warn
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
        for (u, v), share in zip(
            self.edges[links].tolist(), self.occupation[links].tolist(), strict=True
        ):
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
    vertex_weights: VertexWeights = None,
    *,
    engine: str = "auto",
    maximize: bool = False,
    any_size: bool = False,
    penalty: float | None = None,
    format: str | None = None,
    columns: Columns | None = None,
    two_sided: bool | None = None,
    biadjacency: bool | None = None,
) -> Matching:
    """Solve one instance exactly.

    Parameters
    ----------
    edges : array of shape (m, 2), or a graph with its weights
        Vertex indices from 0. Parallel edges are allowed. A row (v, v) is a vertex weight of the
        loopy problem. Also rows (u, v, w), a DataFrame, a dense or sparse matrix, a networkx graph,
        a path, or the result of `read_graph`: docs/own-graphs.md says how each is read.
    weights : array of shape (m,)
        Finite, of either sign; a masked weight removes its edge. For a networkx graph or a
        DataFrame, the name of an attribute or a column.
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
    format : {"edges", "matrix"}, optional
        How to read an array that may be either. For a path, as in `read_graph`.
    columns : three names or positions from 1, optional
        Where a DataFrame or a file has u, v and w.
    two_sided : bool, optional
        The two columns of a table, or the rows and columns of a matrix, are separate vertices.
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
    kind, engine = get_problem(problem), choice("engine", engine, ENGINES)
    price = checked_penalty(penalty, any_size)
    if biadjacency is not None:
        if weights is not None or two_sided not in (None, biadjacency):
            raise ValueError(
                "biadjacency applies to a dense or sparse matrix only: give no weights with it, "
                "and no two_sided that contradicts it"
            )
        two_sided, format = biadjacency, format or "matrix"
    weights = aligned_weights(edges, weights)
    graph = as_graph(edges, weights, Reading(kind, maximize, format, columns, two_sided))
    own = ordered_vertex_weights(edges, graph, vertex_weights)
    if graph is None:
        instance = make_instance(kind, edges, weights, n, own)
        ends: NDArray[np.integer] = instance.edges[: instance.given_edges]
        labels: Sequence[Hashable] = range(instance.n)
    else:
        ends, labels = graph.edges, graph.labels
        if n is not None and n != len(labels):
            raise ValueError(f"n is {n}, but the graph has {len(labels)} vertices")
        if graph is edges or graph.first_side is None or kind.loopy or own is not None:
            instance = make_instance(kind, ends, graph.weights, len(labels), own, ignore_loops=True)
        else:
            # This two-sided graph has just been built from checked input, and has no self-loop.
            # Checking its edges again would slow down a dense assignment.
            pairs = np.ascontiguousarray(ends, dtype=np.int32)
            instance = Instance(len(labels), pairs, graph.weights, len(ends), None)

    # A penalty above all that the weights can add up to gives the same solution as any larger one,
    # beside which the weights would be lost in rounding. So the core gets no more than that.
    capped = price and min(price, 2 * instance.n * float(abs(instance.weights).max(initial=0)) or 1)
    core, factor = reduce(kind, instance, labels, maximize, capped)
    total, cover = _core.solve(*core, engine)
    sign = math.copysign(1, factor)
    even = None if price is None else 2 * sign * price
    occupation, vertex_occupation, covered = occupations(kind, instance, cover, even)
    total *= factor
    if price and capped:
        total += sign * (price - capped) * (instance.n - covered)
    if not math.isfinite(total):
        raise ValueError(_OVERFLOW)
    if abs(total) > LARGEST_EXACT and not price:
        warn(check_whole_total(instance.weights[occupation > 0]))
    size = covered / 2 if covered % 2 else covered // 2
    given = occupation[: instance.given_edges]
    paid = None if penalty is None else price
    return Matching(total + 0.0, size, given, vertex_occupation, ends, labels, paid)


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
    kind, engine = get_problem(problem), choice("engine", engine, ENGINES)
    own = ordered_vertex_weights(edges, None, vertex_weights)
    instance = make_instance(kind, edges, weights, n, own, batch=True)
    price = checked_penalty(penalty, any_size)
    core, factor = reduce(kind, instance, range(instance.n), maximize, price)
    totals, _ = _core.solve_batch(*core, engine, thread_count(threads))
    if not np.isfinite(totals).all():
        raise ValueError(_OVERFLOW)
    return factor * totals + 0.0
