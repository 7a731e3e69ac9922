"""The questions that files and objects share once they are graphs.

Are two columns, or a matrix's rows and columns, one set of vertices or two? Is a 0 an edge?
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core
from rrgmatch.instances.labels import LabelledGraph, compare_labels, first_twins, spelling
from rrgmatch.instances.readings import As, Reading, Request
from rrgmatch.instances.values import is_whole

ONE_SET = Reading("edges within one set of vertices", "two_sided", False)
TWO_SIDES = Reading("two sides with separate labels", "two_sided", True)
ADJACENCY = Reading("an adjacency matrix or half of one", "two_sided", False)
BIADJACENCY = Reading("rows against columns, as in scipy (biadjacency=True)", "two_sided", True)
BELOW = Reading("a half whose diagonal was cut off", "add the missing row and column")
FREE_EDGE = Reading("an edge of weight 0 (nonedge=inf confirms that)")
NO_EDGE = Reading("no edge", "nonedge", 0)

# How well a matrix's entries pass for an adjacency matrix's: from contradicting it to symmetric.
_UNFIT, _SCATTERED, _TRIANGLE, _SYMMETRIC = range(4)


def from_edges(
    graph: LabelledGraph, request: Request, bare: bool, short: bool = False, lines: Any = None
) -> LabelledGraph:
    """Take the graph of a table of edges, whose rows are on these `lines` if it is a file.

    A table is `bare` if nothing says that its rows are edges, so that it may be a cost matrix. If
    it is also too `short` for its labels to show a pattern, an assignment must suspect that it is.
    """
    n, m = len(graph.labels), len(graph.edges)
    graph = replace(graph, unsettled="table", filled=n > 2 and m in (n * n, n * (n - 1)))
    bare = bare and request.format is None and request.two_sided is None
    costs = _resembles_costs(graph) if bare else None
    request.decide("the table", {As.EDGES: True, As.MATRIX: costs}, As.EDGES)
    if request.problem or request.two_sided is not None:
        graph = _table_sides(graph, request, costs is False, short)
    return compare_labels(graph, request, lines)


def settle(graph: LabelledGraph, request: Request) -> LabelledGraph:
    """Return the graph as the problem reads it or, if none is known, as far as the options say."""
    if request.nonedge is not None:
        kept = (graph.weights != request.nonedge) & (graph.weights < np.inf)
        graph = replace(graph.keeping(kept), filled=False)
    if graph.unsettled is None or (request.problem is None and request.two_sided is None):
        return graph
    return (_table_sides if graph.unsettled == "table" else _matrix_sides)(graph, request)


def question_zeros(graph: LabelledGraph, used: Any, has_own: bool, request: Request) -> None:
    """Ask whether zeros among the edges `used` by the optimum mean no edge. No others matter.

    A 0 on the diagonal is the vertex's own weight, unless the user `has_own` to give.
    """
    n, side, weights = len(graph.labels), graph.first_side, graph.weights
    zeros = graph.edges[(chosen := np.flatnonzero(used))[weights[chosen] == 0]]
    if not ((zeros[:, 0] != zeros[:, 1]) | has_own).any():
        return
    # If some pair has no edge, then the input has another way to say so.
    links = len(weights) if side else int(np.count_nonzero(np.diff(graph.edges)))
    likely = links >= (side * (n - side) if side else n * (n - 1) / 2)
    if likely and side:  # a cost matrix may well hold a 0 by chance, so it must stand out
        others, counts = np.unique((some := weights[:50_000])[some != 0], return_counts=True)
        most = int(counts.max(initial=1))
        likely = bool(len(some) - counts.sum() >= most + math.isqrt(most) or (others % 1).all())
    request.decide("a 0 in the optimum", {FREE_EDGE: True, NO_EDGE: likely}, FREE_EDGE)


def _table_sides(
    graph: LabelledGraph, request: Request, numeric: bool = False, short: bool = False
) -> LabelledGraph:
    graph, (u, v) = replace(graph, unsettled=None), graph.edges.T
    asked = request.assignment and request.weighted
    shared = v[np.isin(v, u)][:1] if asked else []
    both = "".join(f", with {graph.labels[x]!r} in both columns," for x in shared)
    fits = {ONE_SET: True, TWO_SIDES: both, As.MATRIX: asked and numeric and (both or short)}
    if request.decide("the table" + both, fits, ONE_SET) is ONE_SET:
        return graph
    (first, u), (second, v) = (np.unique(ends, return_inverse=True) for ends in (u, v))
    labels = [graph.labels[x] for x in np.concatenate([first, second]).tolist()]
    return replace(graph, edges=np.c_[u, v + len(first)], labels=labels, first_side=len(first))


def _matrix_sides(graph: LabelledGraph, request: Request) -> LabelledGraph:
    sparse, graph = graph.unsettled == "sparse", replace(graph, unsettled=None)
    n, same, ap = len(graph.labels), graph.first_side is None, request.assignment
    loopy = request.problem is not None and request.problem.loopy
    if same and not (request.two_sided or ap):
        own = np.count_nonzero(graph.weights[graph.edges[:, 0] == graph.edges[:, 1]])
        cut = not (loopy or sparse) and own == n and _fit(graph) == _TRIANGLE
        request.decide("the matrix", {ADJACENCY: True, BELOW: cut}, ADJACENCY)
        return _adjacency(graph)
    one, fit, shared = (graph, _fit(graph), 1.0) if same else _overlay(graph)
    loops = one.edges[:, 0] == one.edges[:, 1]
    blank = not one.weights[loops].any()
    # Costs on the diagonal, or in no pattern, speak for two sides, unless the names speak against.
    likely = (fit >= _TRIANGLE and blank) or (fit and shared and (blank or not ap))
    likely = likely or (shared == 1 and blank and not ap)
    if likely and ap:
        likely = _core.is_bipartite(len(one.labels), one.edges[(one.weights != 0) & ~loops])
    sure = likely and shared == 1 and fit >= _TRIANGLE and (blank or loopy)
    fits = {ADJACENCY: likely, BIADJACENCY: not sure or (ap and request.weighted)}
    usual: Reading | None = BIADJACENCY
    if sparse and not request.two_sided:  # for an assignment too, this is an adjacency matrix first
        doubt = len(_adjacency(graph).edges) and (loops.any() or fit == _SCATTERED)
        fits = {ADJACENCY: True, BIADJACENCY: doubt or (fit == _SYMMETRIC and request.weighted)}
        usual = None if doubt else ADJACENCY
    if request.decide("the matrix", fits, usual) is ADJACENCY:
        if not (shared or fit >= _TRIANGLE):
            raise ValueError("an adjacency matrix must be square, or share its labels")
        return _adjacency(one)
    if not same:
        return graph
    return replace(graph, edges=graph.edges + np.r_[0, n], labels=[*one.labels] * 2, first_side=n)


def _overlay(graph: LabelledGraph) -> tuple[LabelledGraph, int, float]:
    """Take each column of a matrix for a row: that of its name, or else that of its position.

    Also return how well the entries then fit, and the share of the names that both sides have.
    """
    n, names = graph.first_side or 0, [spelling(label, margin=True) for label in graph.labels]
    rows, columns = set(names[:n]), set(names[n:])
    ways, flat = [(graph, _UNFIT, 0.0)], replace(graph, first_side=None)
    if rows & columns and len(rows) + len(columns) == len(names):
        one = flat.merging(first_twins(names))
        ways = [(one, _fit(one), len(rows & columns) / len(rows | columns))]
    if len(names) == 2 * n and ways[0][2] < 1:
        ways.append((one := flat.merging([*range(n)] * 2), _fit(one), 0.0))
    return max(ways, key=lambda way: (way[1] == _SYMMETRIC, way[1] and way[2], way[1]))


def _fit(entries: LabelledGraph) -> int:
    """Judge the entries off the diagonal. Zeros are left aside, since they may mean no edge."""
    row, column = entries.edges.T
    for size in 30, len(entries.labels):  # a corner is enough to rule out most cost matrices
        kept = (row < size) & (column < size) & (row != column) & (entries.weights != 0)
        alone = np.isnan(mirror := _mirror(part := entries.keeping(kept)))
        if not (alone | np.isclose(mirror, part.weights, atol=0)).all():
            return _UNFIT
    if not len(upper := row[kept] < column[kept]):
        return _UNFIT
    return _SYMMETRIC if not alone.any() else _SCATTERED if 0 < upper.mean() < 1 else _TRIANGLE


def _mirror(entries: LabelledGraph) -> NDArray[np.float64]:
    """Return the weight at [j, i] for each entry [i, j], or NaN if there is none."""
    (row, column), n = entries.edges.astype(np.int64).T, len(entries.labels)
    order = np.argsort(keys := row * n + column, kind="stable")
    twin = order[np.minimum(np.searchsorted(keys[order], column * n + row), len(keys) - 1)]
    return np.where(keys[twin] == column * n + row, entries.weights[twin], np.nan)


def _adjacency(entries: LabelledGraph) -> LabelledGraph:
    """Read an adjacency matrix. It must be symmetric, or have no pair twice."""
    (row, column), mirror = entries.edges.T, _mirror(entries)
    twice = (~np.isnan(mirror) & (row != column)).any()
    for bad in np.flatnonzero(twice & (mirror != entries.weights))[:1]:
        i, j = (repr(entries.labels[v]) for v in entries.edges[bad])
        others = [BIADJACENCY, NO_EDGE][: 1 + (0 in (mirror[bad], entries.weights[bad]))]
        hint = ", or ".join(f"{other.remedy} for {other.meaning}" for other in others)
        raise ValueError(f"the matrix is not symmetric at [{i}, {j}] and [{j}, {i}]: {hint}")
    return entries.keeping((row <= column) | ~twice)


def _resembles_costs(graph: LabelledGraph) -> bool | None:
    """Return whether rows u v w look like a cost matrix, or None if the labels are not numbers.

    They do if the supposed vertices are not whole numbers, or if the table is symmetric, or if all
    is whole but half the vertex numbers are unused.
    """
    try:
        numbers = np.array([float(str(label).replace(",", ".")) for label in graph.labels[:1000]])
    except ValueError:
        return None
    if not (is_whole(numbers) and 1 < len(graph.edges) <= 500):
        return not is_whole(numbers)
    table = np.column_stack([numbers[graph.edges], graph.weights])
    spread = numbers.max() / 2 - numbers.min() / 2 >= len(numbers)
    return np.array_equal(table, table.T) or bool(spread and is_whole(table))
