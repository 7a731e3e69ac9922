"""Dense and sparse matrices, from a file or from memory, as graphs with an edge for each entry."""

import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core
from rrgmatch.instances.column_names import SAVED_INDEX, is_id_name
from rrgmatch.instances.labels import LabelledGraph
from rrgmatch.instances.readings import Reading, Request
from rrgmatch.instances.values import is_whole, real_array
from rrgmatch.model.ensembles.ensemble import MAX_EDGES, MAX_VERTICES

Costs = NDArray[np.float64]
Labels = Sequence[Hashable]
"""The names of a matrix's rows or columns, or a `range` if they have none."""

COSTS = Reading("costs", "names", "none")
ROW_NAMES = Reading("names (in a file, empty the corner above them)", "names", "rows")
HEADER = Reading("a header (if it names columns)", "names", "columns")
ROW = Reading("a row or column of costs", "quote its name if it is one")
SUMS = Reading("sums of the others", "delete it if it holds sums")

_SUMS = re.compile("(grand )?totals?|sum|all", re.IGNORECASE)


def from_dense(costs: Costs, rows: Labels, columns: Labels, request: Request) -> LabelledGraph:
    """Return the graph with an edge for each finite entry, row by row."""
    if costs.size > MAX_EDGES:
        raise ValueError(f"{costs.size:,} entries are past the limit of {MAX_EDGES:,} edges")
    finite = _core.all_below(weights := costs.ravel(), np.inf)
    # Most assignments are settled at once: an adjacency matrix has no cost from a vertex to itself.
    plain = request.assignment and request.two_sided is None and costs.size > 0
    plain = plain and 0 < abs(weights.item(0)) < np.inf
    alike = rows == columns or type(rows) is type(columns) is range
    plain = plain and (alike or bool(finite and costs.all()))
    labels, side, settled = _vertices(rows, columns, request, plain)
    edges = _core.matrix_edges(len(rows), len(columns), side or 0)
    graph = LabelledGraph(edges, weights, labels, (), side, None if settled else "dense", True)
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
    return LabelledGraph(edges, weights, labels, (), side, None if settled else "sparse")


def from_grid(
    costs: Costs, rows: Labels, columns: Labels, request: Request, last_line: int = 0
) -> LabelledGraph:
    """Return the graph of a grid whose first row and column, though numbers, may be names.

    A grid has a `last_line` if it comes from a file.
    """
    if not costs.size:
        return from_dense(costs, rows, columns, request)
    ask, both, in_file = request.names is None, request.names == "both", last_line > 0
    if isinstance(columns, range):
        corner = int(costs[0, 0] == np.inf and not in_file)  # pandas leaves it empty
        likely = ask and (corner or costs[0, 0] == 0 or len(rows) != len(columns))
        fits = {COSTS: True, HEADER: likely and _has_ids(costs.T[corner:], rows, in_file)}
        if both or request.decide("the first row", fits, COSTS) is HEADER:
            costs, rows, columns = costs[1:], _rest(rows), _numbers(costs[0])
    elif is_id_name(last := str(columns[-1])) or (last and SAVED_INDEX.fullmatch(last)):
        costs, columns = np.roll(costs, 1, axis=1), [columns[-1], *columns[:-1]]
    saved = SAVED_INDEX.fullmatch(str(columns[0])) and is_whole(costs[:, 0])
    if saved or isinstance(rows, range):
        fits = {COSTS: not saved, ROW_NAMES: saved or (ask and _has_ids(costs, columns, in_file))}
        if both or request.decide("the first column", fits, COSTS) is ROW_NAMES:
            rows, columns = _numbers(costs[:, 0]), _rest(columns)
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
    if named and is_id_name(str(columns[0])):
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
    """Return the labels, how many are the first side's, and whether the sides are beyond doubt."""
    unnamed = range in (type(rows), type(columns))
    if unnamed and len(rows) != len(columns) and request.two_sided is False:
        raise ValueError(f"an adjacency matrix must be square, not {len(rows)} by {len(columns)}")
    settled = two_sided or bool(request.two_sided) or (unnamed and len(rows) != len(columns))
    separate = settled or rows != columns
    if len(rows) + separate * len(columns) > MAX_VERTICES:
        raise ValueError(f"the matrix has more vertices than the limit of {MAX_VERTICES:,}")
    return ([*rows, *columns], len(rows), settled) if separate else (rows, None, False)


def _numbers(names: NDArray[np.float64]) -> Labels:
    return [int(x) if x % 1 == 0 else x for x in names.tolist()]


def _rest(labels: Labels) -> Labels:
    return labels[:-1] if isinstance(labels, range) else labels[1:]
