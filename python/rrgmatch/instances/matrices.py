"""Dense and sparse matrices, from a file or from memory, as graphs with an edge for each entry.

The rows and the columns are either one set of vertices (an adjacency matrix) or two sides.
"""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core
from rrgmatch.instances.arrays import is_whole, real_array
from rrgmatch.instances.edge_tables import ID_NAME, SAVED_INDEX
from rrgmatch.instances.labels import LabelledGraph, as_labels, first_twins, spelling
from rrgmatch.instances.readings import As, Reading, Request
from rrgmatch.model.ensembles.ensemble import MAX_EDGES, MAX_VERTICES

Costs = NDArray[np.float64]
Labels = Sequence[Hashable]
"""The names of a matrix's rows or columns, or a `range` if they have none."""

COSTS = Reading("costs", "names", "none")
ROW_NAMES = Reading("names (in a file, empty the corner above them)", "names", "rows")
HEADER = Reading("a header (if it names columns)", "names", "columns")
ROW = Reading("a row or column of costs", "quote its name if it is one")
SUMS = Reading("sums of the others", "delete it if it holds sums")
ADJACENCY = Reading("an adjacency matrix or half of one", "two_sided", False)
BIADJACENCY = Reading("rows against columns, as in scipy (biadjacency=True)", "two_sided", True)
BELOW = Reading("a half whose diagonal was cut off", "add the missing row and column")

_SUMS = re.compile("(grand )?totals?|sum|all", re.IGNORECASE)
# How well entries suit an adjacency matrix: [i, j] contradicts [j, i]; or some lack their mirror
# image, on both sides of the diagonal or on one; or all have it.
_UNFIT, _SCATTERED, _TRIANGLE, _SYMMETRIC = range(4)


def from_dense(costs: Costs, rows: Labels, columns: Labels, request: Request) -> LabelledGraph:
    """Return the graph with an edge for each finite entry, row by row."""
    if costs.size > MAX_EDGES:
        raise ValueError(f"{costs.size:,} entries are past the limit of {MAX_EDGES:,} edges")
    finite = _core.all_below(weights := costs.ravel(), np.inf)
    # A shortcut for assignments: a cost in the top left corner rules out an adjacency matrix.
    plain = request.assignment and request.two_sided is None and costs.size > 0
    plain = plain and 0 < abs(weights.item(0)) < np.inf
    alike = rows == columns or type(rows) is type(columns) is range
    plain = plain and (alike or bool(finite and costs.all()))
    labels, side, settled = _vertices(rows, columns, request, plain)
    edges = _core.matrix_edges(len(rows), len(columns), side or 0)
    graph = LabelledGraph(edges, weights, labels, (), side, None if settled else _sides, True)
    if not request.weighted:  # then a 0 can only mean that there is no edge
        return graph.keeping(np.isfinite(weights) & (weights != 0))
    return graph if finite else graph.keeping(np.isfinite(weights))


def from_sparse(matrix: Any, request: Request, first: int = 0) -> LabelledGraph:
    """Return the graph with an edge for each stored entry, and labels counted from `first`."""
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise ValueError(f"the matrix must be real and 2-D, not {matrix.dtype} {matrix.shape}")
    rows, columns = (range(first, first + count) for count in matrix.shape)
    labels, side, settled = _vertices(rows, columns, request)
    stored = matrix.tocoo(copy=True)
    stored.sum_duplicates()
    if matrix.format == "bsr":  # the zeros that fill its blocks are not the user's
        stored.eliminate_zeros()
    order = np.lexsort((stored.col, stored.row))
    edges = np.column_stack([stored.row, stored.col]).astype(np.int64)[order]
    weights = real_array("the matrix", stored.data[order], finite=False)
    for bad in np.flatnonzero(~np.isfinite(weights) & (request.nonedge is None))[:1]:
        raise ValueError(f"entry {edges[bad].tolist()} must be finite, not {weights[bad]}")
    edges[:, 1] += side or 0
    sides = None if settled else partial(_sides, sparse=True)
    return LabelledGraph(edges, weights, labels, (), side, sides)


def from_grid(
    costs: Costs, rows: Labels, columns: Labels, request: Request, last_line: int = 0
) -> LabelledGraph:
    """Return the graph of a grid whose first row and column, though numbers, may be names.

    `last_line` is the number of its last line in a file, or 0 for a grid in memory.
    """
    if not costs.size:
        return from_dense(costs, rows, columns, request)
    ask, both, in_file = request.names is None, request.names == "both", last_line > 0
    if isinstance(columns, range):
        corner = int(costs[0, 0] == np.inf and not in_file)  # pandas leaves it empty
        likely = ask and (corner or costs[0, 0] == 0 or len(rows) != len(columns))
        fits = {COSTS: True, HEADER: likely and _has_ids(costs.T[corner:], rows, in_file)}
        if both or request.decide("the first row", fits, COSTS) is HEADER:
            costs, rows, columns = costs[1:], _rest(rows), as_labels(costs[0])
    elif ID_NAME.fullmatch(last := str(columns[-1])) or (last and SAVED_INDEX.fullmatch(last)):
        costs, columns = np.roll(costs, 1, axis=1), [columns[-1], *columns[:-1]]
    saved = SAVED_INDEX.fullmatch(str(columns[0])) and is_whole(costs[:, 0])
    if saved or isinstance(rows, range):
        fits = {COSTS: not saved, ROW_NAMES: saved or (ask and _has_ids(costs, columns, in_file))}
        if both or request.decide("the first column", fits, COSTS) is ROW_NAMES:
            rows, columns = as_labels(costs[:, 0]), _rest(columns)
            return from_grid(costs[:, 1:], rows, columns, request, last_line)
    for name in [x[-1] for x in (rows, columns) if x and _SUMS.fullmatch(str(x[-1]))]:
        line = in_file and name in rows
        request.decide(f"line {last_line}" if line else repr(name), {ROW: True, SUMS: True}, ROW)
    # Give the rows and columns the same labels, if they evidently stand for the same vertices.
    apart = request.two_sided or (request.assignment and not in_file) or len(rows) != len(columns)
    if rows != columns and not apart:
        if len(shared := set(rows) & set(columns)) == len(rows):
            place = {label: column for column, label in enumerate(columns)}
            costs, columns = costs[:, [place[label] for label in rows]], rows
        elif range in (type(rows), type(columns)):  # distances may have their names only once
            level = len(set(costs.diagonal())) == 1 and not shared
            if level or np.array_equal(costs, costs.T):
                rows = columns = columns if isinstance(rows, range) else rows
    return from_dense(costs, rows, columns, request)


def _has_ids(costs: Costs, columns: Labels, in_file: bool) -> bool:
    """Return whether the first column looks like ids, by its name, its order or its numbers."""
    ids, rest, named = costs[:, 0], costs[:, 1:], not isinstance(columns, range)
    if named and ID_NAME.fullmatch(str(columns[0])):
        return True
    distinct = rest.size and ids[0].is_integer() and 1 < len(ids) == len({*ids.tolist()})
    if not (distinct and is_whole(ids)) or np.array_equal(ids, costs[0]):
        return False
    square, top = rest.shape[0] == rest.shape[1], rest[:3][np.isfinite(rest[:3])]
    in_order = np.sort(ids) if len(ids) > 3 and ids.min() in (0, 1) else ids
    step = abs(ids[1] - ids[0]) if square and len(ids) > 3 and in_order is ids else 1
    if (np.diff(in_order) == step).all() and (len(ids) > 2 or (square and ids[0] in (0, 1))):
        return True
    if len(ids) > 2 and 2 * np.count_nonzero(top % 1) > top.size:  # the costs are not whole
        return True
    # Names such as job1, job2 or a, b have one form, and the name of an id has another.
    first, *others = (re.sub(r"[-0-9.]+|^\w$", "", str(name)) for name in columns)
    spare = square and (in_file or bool((np.diff(ids) > 0).all()))
    return named and (first != others[0] if len(set(others)) == 1 < len(others) else spare)


def _vertices(
    rows: Labels, columns: Labels, request: Request, two_sided: bool = False
) -> tuple[Labels, int | None, bool]:
    """Return the labels, the size of any first side, and whether there are surely two sides."""
    unnamed = range in (type(rows), type(columns))
    if unnamed and len(rows) != len(columns) and request.two_sided is False:
        raise ValueError(f"an adjacency matrix must be square, not {len(rows)} by {len(columns)}")
    settled = two_sided or bool(request.two_sided) or (unnamed and len(rows) != len(columns))
    separate = settled or rows != columns
    if len(rows) + separate * len(columns) > MAX_VERTICES:
        raise ValueError(f"the matrix has more vertices than the limit of {MAX_VERTICES:,}")
    return ([*rows, *columns], len(rows), settled) if separate else (rows, None, False)


def _rest(labels: Labels) -> Labels:
    """Drop the first name. Mere numbers still start where they did."""
    return labels[:-1] if isinstance(labels, range) else labels[1:]


def _sides(graph: LabelledGraph, request: Request, sparse: bool = False) -> LabelledGraph:
    """Ask whether a matrix, which still has an edge for each entry, is an adjacency matrix."""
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
    # An adjacency matrix shows by a blank diagonal, mirrored entries or the same names twice.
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
    """Make each column one vertex with a row: that of its name, or else that of its position.

    Also return the `_fit` of the result, and the share of the names that both sides have.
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
    """Return how well [i, j] and [j, i] agree. Zeros are left aside: they may mean no edge."""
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
        others = [BIADJACENCY, As.ZERO_GAP][: 1 + (0 in (mirror[bad], entries.weights[bad]))]
        hint = ", or ".join(f"{other.remedy} for {other.meaning}" for other in others)
        raise ValueError(f"the matrix is not symmetric at [{i}, {j}] and [{j}, {i}]: {hint}")
    return entries.keeping((row <= column) | ~twice)
