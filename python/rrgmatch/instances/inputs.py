"""Whatever a user passes to `solve`, as a labelled graph."""

import os
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch.instances import from_table
from rrgmatch.instances.column_names import Columns
from rrgmatch.instances.from_networkx import from_networkx, is_networkx, node_weights
from rrgmatch.instances.from_sparse import from_sparse, is_sparse
from rrgmatch.instances.instance import make_instance
from rrgmatch.instances.labelled import LabelledGraph
from rrgmatch.instances.sides import settle, table_graph
from rrgmatch.instances.values import is_pandas, split_mask, warn
from rrgmatch.model.arguments import choice
from rrgmatch.model.problems import MATCHING, Problem

VertexWeights = ArrayLike | Mapping[Any, float] | None


class Reading(NamedTuple):
    """The arguments of `solve` that bear on how its input is read."""

    problem: Problem
    maximize: bool
    format: str | None
    columns: Columns | None
    two_sided: bool | None


def as_graph(source: Any, weights: Any, reading: Reading) -> LabelledGraph | None:
    """Return the graph and warn of any doubt. Return None for arrays of indices and weights."""
    if _are_index_pairs(source, weights, reading):
        return None
    graph = _convert(source, weights, reading)
    if graph is None:
        return None
    known = len(graph.notes) if graph is source else 0  # the user has these from `read_graph`
    graph = settle(graph, reading.problem)
    warn(graph.notes[known:])
    return graph


def graph_edges(source: Any, problem: Problem) -> tuple[int, NDArray[np.int32]]:
    """Return the number of vertices and the edges of anything that `solve` takes.

    Weights may be missing, and are ignored. Self-loops are dropped, and parallel edges kept.
    """
    if is_networkx(source):
        source = source.copy()
        for *_, attributes in source.edges(data=True):
            attributes["weight"] = 1
    pairs = not is_sparse(source) and not is_networkx(source) and np.shape(source)[1:] == (2,)
    weights = np.ones(len(source)) if pairs else None
    graph = as_graph(source, weights, Reading(problem, False, None, None, None))
    edges = np.asarray(source) if graph is None else graph.edges
    n = None if graph is None else len(graph.labels)
    instance = make_instance(MATCHING, edges, np.ones(len(edges)), n, None, ignore_loops=True)
    return instance.n, instance.edges[instance.edges[:, 0] != instance.edges[:, 1]]


def aligned_weights(source: Any, weights: Any) -> Any:
    """Put a Series of weights in the order of the DataFrame of edges whose index it shares."""
    if is_pandas(weights, "Series") and is_pandas(source, "DataFrame"):
        index = weights.index
        if index.is_unique and len(index) == len(source) and index.isin(source.index).all():
            return weights.reindex(source.index)
    return weights


def ordered_vertex_weights(source: Any, graph: LabelledGraph | None, given: Any) -> Any:
    """Return vertex weights in the order of the vertices. A mapping or a Series goes by label."""
    if given is None:
        return None
    if isinstance(given, str) and is_networkx(source):
        return node_weights(source, given)
    series = is_pandas(given, "Series")
    if not (series or isinstance(given, Mapping)):
        return given
    labels = range(len(given)) if graph is None else graph.labels
    by_label = dict(given.items())
    by_text = {str(label): weight for label, weight in by_label.items()}  # a file's "7" is 7
    weights = [by_label.get(label, by_text.get(str(label))) for label in labels]
    missing = [label for label, weight in zip(labels, weights, strict=True) if weight is None]
    if not missing and len(by_label) == len(given) and len(set(labels)) == len(labels):
        return weights
    if series and (graph is None or is_sparse(source) or [*by_label] == [*range(len(given))]):
        return given  # the vertices have no names, or the Series has none
    if series and len(missing) == len(labels):
        warn(["the index of vertex_weights names no vertex, so they are taken in order"])
        return given
    if missing:
        raise ValueError(f"node {missing[0]!r} has no 'vertex_weights'")
    raise ValueError("vertex_weights cannot go by label, since a label occurs twice")


def _are_index_pairs(source: Any, weights: Any, reading: Reading) -> bool:
    """Recognise the commonest call at once. Trying every other kind of input first is slower."""
    arrays = type(source) is type(weights) is np.ndarray and source.dtype.kind == "i"
    plain = reading.format is None and reading.columns is None and reading.two_sided is None
    return arrays and plain


def _convert(source: Any, weights: Any, reading: Reading) -> LabelledGraph | None:
    if isinstance(source, str | os.PathLike):
        from rrgmatch.instances.files import read_graph

        _refuse_weights(weights)
        return read_graph(
            source, format=reading.format, columns=reading.columns, two_sided=reading.two_sided
        )
    if reading.columns is not None and not is_pandas(source, "DataFrame"):
        raise ValueError("columns applies to a file or a DataFrame only")
    if is_sparse(source):
        _refuse_weights(weights)
        return from_sparse(source, reading.two_sided)
    if not (is_networkx(source) or isinstance(source, LabelledGraph)):
        return _from_array(source, weights, reading)
    if reading.two_sided is not None or reading.format is not None:
        raise ValueError("format, two_sided and biadjacency apply to a file, table or matrix only")
    if is_networkx(source):
        return from_networkx(source, weights)
    _refuse_weights(weights)
    return source  # type: ignore[no-any-return]


def _from_array(source: Any, weights: Any, reading: Reading) -> LabelledGraph | None:
    form = None if reading.format is None else choice("format", reading.format, ("edges", "matrix"))
    frame = is_pandas(source, "DataFrame")
    if form == "matrix" or reading.columns is not None or (isinstance(weights, str) and not frame):
        _refuse_weights(weights)
    if weights is not None and not (frame and isinstance(weights, str)):
        return _from_pairs(source, weights, reading.two_sided)
    if frame and form != "matrix":
        graph = from_table.frame_edges(source, reading.columns, weights, reading.two_sided)
        if graph is not None:
            return graph
    if frame and form == "matrix" and source.size and isinstance(source.iat[0, 0], str):
        source = source.set_index(source.columns[0])
    elif isinstance(source, np.ndarray) and source.dtype.names:
        source = source.tolist()  # records
    elif not hasattr(source, "shape") and hasattr(source, "__iter__"):
        source = list(source)  # such as zip(u, v, w)
    rows, masked = split_mask(source)
    table = from_table.as_table(rows)
    assignment = reading.problem.bipartite
    if form == "matrix" or (form is None and from_table.is_matrix(source, table, assignment)):
        two_sided = reading.two_sided
        if two_sided is None and assignment:
            two_sided = True
        return from_table.matrix_edges(source, table, two_sided, reading.maximize)
    if masked is not None:
        table = table[~masked.any(axis=1)]
    return from_table.row_edges(table, reading.two_sided, bare=form is None)


def _from_pairs(pairs: Any, weights: Any, two_sided: bool | None) -> LabelledGraph | None:
    """Return the graph of labelled pairs, or None if the pairs are plain vertex indices."""
    if not two_sided and not _has_text(pairs):
        return None
    (pairs, masked_ends), (weights, masked) = split_mask(pairs), split_mask(weights)
    if masked_ends is not None or masked is not None:
        raise ValueError("masked entries need vertex indices or rows (u, v, w), not labelled pairs")
    table = from_table.as_table(pairs)
    if table.shape[1] != 2:
        raise ValueError(f"with weights given, edges must have shape (m, 2), not {table.shape}")
    graph = from_table.from_ends(table[:, 0], table[:, 1], weights)
    return table_graph(graph, two_sided, bare=False)


def _has_text(pairs: Any) -> bool:
    """Return whether the labels are text or tuples. For speed, look only at the first pair."""
    if is_pandas(pairs, "DataFrame"):
        pairs = pairs.head(1).to_numpy()
    if isinstance(pairs, np.ndarray):
        pairs = pairs[:1].tolist() if pairs.ndim else []
    first = pairs[0] if isinstance(pairs, list | tuple) and pairs else None
    return isinstance(first, list | tuple) and any(isinstance(x, str | tuple) for x in first)


def _refuse_weights(weights: Any) -> None:
    if weights is not None:
        raise ValueError(
            "this graph carries its own weights: leave weights out, and give a problem as problem="
        )
