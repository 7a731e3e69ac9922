"""Are two columns, or the rows and columns of a matrix, one set of vertices or two?"""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rrgmatch.instances.labelled import LabelledGraph
from rrgmatch.model.ensembles.ensemble import MAX_VERTICES
from rrgmatch.model.problems import Problem

_MATRIX_HINT = "give --two-sided (biadjacency=True) if its rows and its columns are the two sides"
_AS_MATRIX = 'give --format matrix (format="matrix")'
_LONGEST_MATRIX = 1000


def table_graph(graph: LabelledGraph, two_sided: bool | None, bare: bool) -> LabelledGraph:
    """Apply `two_sided` to the graph of a table of edges, or leave the question to `settle`.

    A table is `bare` if no header or option says that its rows are edges. It may then be a matrix.
    """
    if two_sided:
        first, second = (np.unique(ends, return_inverse=True) for ends in graph.edges.T)
        edges = np.column_stack([first[1], second[1] + len(first[0])])
        labels = [graph.labels[v] for v in np.concatenate([first[0], second[0]]).tolist()]
        return replace(graph, edges=edges, labels=labels, first_side=len(first[0]))
    if two_sided is not None:
        return graph
    numbers = _as_numbers(graph.labels) if bare else None
    if numbers is None:
        return replace(graph, unsettled="columns")
    if _resembles_costs(graph, numbers):
        graph = graph.noting(f"the rows are read as edges u v w: for a cost matrix, {_AS_MATRIX}")
    return replace(graph, unsettled="numbers")


def has_two_sides(
    rows: Sequence[Hashable], columns: Sequence[Hashable], two_sided: bool | None
) -> bool:
    """Return whether a matrix has two sides for every problem. Also check its size."""
    if two_sided is not None and not two_sided and len(rows) != len(columns):
        raise ValueError(f"an adjacency matrix must be square, not {len(rows)} by {len(columns)}")
    separate = rows != columns if two_sided is None else bool(two_sided)
    if len(rows) + separate * len(columns) > MAX_VERTICES:
        raise ValueError(f"the matrix has more vertices than the limit of {MAX_VERTICES:,}")
    return separate


def settle(graph: LabelledGraph, problem: Problem) -> LabelledGraph:
    """Return the graph as this problem reads it, with a note on any doubt that is left."""
    kind, n = graph.unsettled, len(graph.labels)
    if kind is None:
        return graph
    graph = replace(graph, unsettled=None)
    if kind == "dense" and problem.bipartite:
        edges = graph.edges + np.array([0, n])
        return replace(graph, edges=edges, labels=[*graph.labels, *graph.labels], first_side=n)
    if kind in ("dense", "sparse"):
        return adjacency(graph, may_be_two_sided=problem.bipartite)
    if not problem.bipartite:
        return graph
    in_first_column = np.zeros(n, dtype=bool)
    in_first_column[graph.edges[:, 0]] = True
    shared = graph.edges[in_first_column[graph.edges[:, 1]], 1]
    if not shared.size:
        return graph
    return graph.noting(
        f"{graph.labels[shared[0]]!r} is in both columns and is read as one vertex: give "
        "--two-sided (two_sided=True) if each column has its own labels"
        + (f"; for a cost matrix, {_AS_MATRIX}" if kind == "numbers" else "")
    )


def adjacency(entries: LabelledGraph, may_be_two_sided: bool = False) -> LabelledGraph:
    """Read a square matrix as an adjacency matrix. It must be symmetric, or have no pair twice."""
    (row, column), weights = entries.edges.astype(np.int64).T, entries.weights
    keys, mirrors = row * len(entries.labels) + column, column * len(entries.labels) + row
    twin = np.minimum(np.searchsorted(keys, mirrors), len(keys) - 1)
    mirrored = keys[twin] == mirrors
    twice = (mirrored & (row != column)).any()
    for bad in np.flatnonzero(twice & ~(mirrored & (weights[twin] == weights)))[:1]:
        i, j = (repr(entries.labels[v]) for v in entries.edges[bad])
        raise ValueError(
            f"the matrix is not symmetric at [{i}, {j}] and [{j}, {i}]: {_MATRIX_HINT}"
        )
    scattered = not twice and (row < column).any() and (row > column).any()
    if may_be_two_sided and (scattered or (row == column).any()):
        raise ValueError(
            f"this square matrix has two readings: {_MATRIX_HINT}, or else --no-two-sided (False)"
        )
    kept = (row <= column) | ~twice
    return replace(entries, edges=entries.edges[kept], weights=weights[kept], unsettled=None)


def _as_numbers(labels: Sequence[Hashable]) -> NDArray[np.float64] | None:
    try:
        return np.array([float(str(label).replace(",", ".")) for label in labels[:_LONGEST_MATRIX]])
    except ValueError:
        return None


def _resembles_costs(graph: LabelledGraph, numbers: NDArray[np.float64]) -> bool:
    """Guess whether three columns of numbers are a cost matrix, and not rows u v w.

    They may be if the supposed vertices are not whole numbers, or if the table is symmetric, or if
    all is whole but the vertex numbers leave wide gaps.
    """
    if not (np.isfinite(numbers).all() and (numbers == np.floor(numbers)).all()):
        return True
    if not 1 < len(graph.edges) <= _LONGEST_MATRIX // 2:
        return False
    table = np.column_stack([numbers[graph.edges], graph.weights])
    if np.array_equal(table, table.T):
        return True
    spread = numbers.max() / 2 - numbers.min() / 2 >= len(numbers)  # half the numbers are unused
    return bool(spread and (table == np.floor(table)).all())
