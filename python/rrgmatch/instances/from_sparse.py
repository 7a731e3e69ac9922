"""scipy sparse matrices as input. A stored entry is an edge, even if it is zero."""

import sys
from typing import Any

import numpy as np

from rrgmatch.instances.graphs import MAX_VERTICES
from rrgmatch.instances.labelled import LabelledGraph
from rrgmatch.model.problems import Problem

_HINT = "pass biadjacency=True if its rows and its columns are the two sides"


def is_sparse(matrix: object) -> bool:
    """Return whether this is a sparse matrix, without paying for an import of scipy."""
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(matrix))


def from_sparse(matrix: Any, problem: Problem, biadjacency: bool | None) -> LabelledGraph:
    """Return the graph of an adjacency or biadjacency matrix, its edges in row-major order."""
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise ValueError(f"the matrix must be real and 2-D, not {matrix.dtype} {matrix.shape}")
    rows, columns = matrix.shape
    two_sided = rows != columns if biadjacency is None else biadjacency
    if not two_sided and rows != columns:
        raise ValueError(f"an adjacency matrix must be square, not {rows} by {columns}")
    if rows + two_sided * columns > MAX_VERTICES:
        raise ValueError(f"the matrix has more vertices than the limit of {MAX_VERTICES:,}")
    entries = _entries(matrix)
    if two_sided:
        labels = [*range(rows), *range(columns)]
        return LabelledGraph(entries.edges + np.array([0, rows]), entries.weights, labels)
    return _adjacency(entries, may_be_two_sided=problem.bipartite and biadjacency is None)


def _entries(matrix: Any) -> LabelledGraph:
    stored = matrix.tocoo(copy=True)
    stored.sum_duplicates()
    if matrix.format == "bsr":  # the zeros that fill its blocks are not the user's
        stored.eliminate_zeros()
    order = np.lexsort((stored.col, stored.row))
    edges = np.column_stack([stored.row, stored.col]).astype(np.int64)[order]
    weights = stored.data.astype(float)[order]
    for bad in np.flatnonzero(~np.isfinite(weights))[:1]:
        raise ValueError(f"entry {edges[bad].tolist()} must be finite, not {weights[bad]}")
    return LabelledGraph(edges, weights, range(matrix.shape[0]))


def _adjacency(entries: LabelledGraph, may_be_two_sided: bool) -> LabelledGraph:
    """Accept every edge stored twice alike, or every edge stored once."""
    (row, column), weights = entries.edges.T, entries.weights
    keys, mirrors = row * len(entries.labels) + column, column * len(entries.labels) + row
    twin = np.minimum(np.searchsorted(keys, mirrors), len(keys) - 1)
    mirrored = keys[twin] == mirrors
    twice = (mirrored & (row != column)).any()
    for bad in np.flatnonzero(twice & ~(mirrored & (weights[twin] == weights)))[:1]:
        i, j = entries.edges[bad]
        raise ValueError(f"the matrix is not symmetric at [{i}, {j}] and [{j}, {i}]: {_HINT}")
    scattered = not twice and (row < column).any() and (row > column).any()
    if may_be_two_sided and (scattered or (row == column).any()):
        raise ValueError(f"this square matrix has two readings: {_HINT}, or else False")
    kept = (row <= column) | ~twice
    return LabelledGraph(entries.edges[kept], weights[kept], entries.labels)
