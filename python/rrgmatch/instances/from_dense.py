"""Dense matrices as input. A zero is a cost, and infinity is no edge."""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core
from rrgmatch.instances.labelled import LabelledGraph
from rrgmatch.instances.sides import adjacency, has_two_sides
from rrgmatch.model.ensembles.ensemble import MAX_EDGES


def from_dense(
    costs: NDArray[np.float64],
    rows: Sequence[Hashable],
    columns: Sequence[Hashable],
    two_sided: bool | None,
) -> LabelledGraph:
    """Return the graph with an edge for each finite entry, row by row.

    `rows` and `columns` are the names of the two sides, or a `range` for a side without names.
    """
    if not two_sided and rows != columns:
        if _same_labels(rows, columns):
            place = {label: column for column, label in enumerate(columns)}
            costs, columns = costs[:, [place[label] for label in rows]], rows
        elif range in (type(rows), type(columns)) and _resembles_distances(costs):
            rows = columns = columns if isinstance(rows, range) else rows  # the names of both
    separate = has_two_sides(rows, columns, two_sided)
    if not separate and rows != columns:
        raise ValueError("an adjacency matrix must have the same labels on its rows and columns")
    if costs.size > MAX_EDGES:
        raise ValueError(f"{costs.size:,} entries are past the limit of {MAX_EDGES:,} edges")
    edges, weights = _all_pairs(len(rows), len(columns), separate * len(rows)), costs.ravel()
    if not _core.all_below(weights, np.inf):
        finite = np.isfinite(weights)
        edges, weights = edges.compress(finite, axis=0), weights[finite]
    if separate:
        return LabelledGraph(edges, weights, [*rows, *columns], first_side=len(rows))
    graph = LabelledGraph(edges, weights, rows, unsettled="dense")
    return graph if two_sided is None else adjacency(graph)


def _resembles_distances(costs: NDArray[np.float64]) -> bool:
    square = costs.shape[0] == costs.shape[1]
    return square and (np.array_equal(costs, costs.T) or len(set(costs.diagonal())) == 1)


def _same_labels(rows: Sequence[Hashable], columns: Sequence[Hashable]) -> bool:
    return len(rows) == len(columns) == len(set(rows)) and set(rows) == set(columns)


def _all_pairs(rows: int, columns: int, shift: int) -> NDArray[np.int32]:
    """Return every pair (row, shift + column), row by row.

    Each pair is made as one 64-bit sum, (row, 0) + (0, column). That is faster than filling the two
    columns of the array one after the other.
    """
    first, second = np.zeros((rows, 2), np.int32), np.zeros((columns, 2), np.int32)
    first[:, 0], second[:, 1] = np.arange(rows), np.arange(shift, shift + columns)
    return (first.view(np.int64) + second.view(np.int64).T).view(np.int32).reshape(-1, 2)
