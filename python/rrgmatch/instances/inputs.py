"""Whatever a user passes to `solve`, as a labelled graph, without importing pandas or networkx."""

import math
import os
from collections.abc import Hashable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch.instances.arrays import edge_array, is_a, real_array, split_mask, warn
from rrgmatch.instances.labels import LabelledGraph, compare_labels, spelling
from rrgmatch.instances.matrices import from_sparse
from rrgmatch.instances.readings import As, Doubt, Reading, Request
from rrgmatch.instances.tables import from_pairs, from_table
from rrgmatch.model.arguments import choice
from rrgmatch.model.problems import Problem

VertexWeights = ArrayLike | Mapping[Any, float] | None

FROM_ZERO = Reading("a vertex, since indices count from 0")
FROM_ONE = Reading("a sign that they count from 1", "subtract 1 from them if they do")
FREE_EDGE = Reading("an edge of weight 0 (nonedge=inf confirms that)")
PARALLEL = Reading("two parallel edges")
BOTH_WAYS = Reading("one edge", "list each edge once, or every edge in both directions")


def as_graph(source: Any, weights: Any, request: Request) -> LabelledGraph | None:
    """Return the graph as the problem reads it, or None for vertex indices with their weights."""
    path, networkx = isinstance(source, str | os.PathLike), is_a(source, "networkx", "Graph")
    has_weights = path or isinstance(source, LabelledGraph) or hasattr(source, "tocoo")
    placed = request.format == "matrix" or request.columns or request.names
    if weights is not None and (has_weights or (placed and not networkx)):
        raise ValueError("this graph has its own weights: pass none, and a problem as problem=")
    if path:
        from rrgmatch.instances.files import read_file

        return read_file(source, request)
    request.format = request.format and choice("format", request.format, ("edges", "matrix"))
    if networkx or isinstance(source, LabelledGraph):
        graph = _from_networkx(source, weights, request) if networkx else source
        request.notes += [note for note in graph.notes if isinstance(note, Doubt)]
        sides = request.format or request.two_sided is not None
        if request.columns or request.names or (sides and not graph.choose_sides):
            raise ValueError("format, columns and two_sided apply to a file, table or matrix only")
    elif has_weights:
        graph = from_sparse(source, request)
    elif weights is None or isinstance(weights, str):
        graph = from_table(source, weights, request)
    elif request.two_sided or request.nonedge is not None or _has_text(source):
        graph = from_pairs(source, weights, request)
    else:
        return None
    return graph.settled(request)


def graph_edges(source: Any, problem: Problem) -> tuple[int, NDArray[np.int32]]:
    """Return the number of vertices and the edges of anything that `solve` takes.

    Weights may be missing. Self-loops are dropped, and so is a 0 in a dense matrix. A list that
    has every edge in both directions gives each once; other parallel edges are kept.
    """
    request = Request(problem=problem, weighted=False)
    source = list(source) if isinstance(source, Iterator) else source
    plain = isinstance(source, list | tuple | np.ndarray) and not _has_text(source)
    if plain and np.shape(source[:1]) == (1, 2):
        pairs, masked = split_mask(source)
        edges, n, _ = edge_array(pairs if masked is False else pairs[~masked.any(axis=1)])
        question_origin(edges, request)
    elif graph := as_graph(source, None, request):
        edges, n = graph.edges.astype(np.int32), len(graph.labels)
    edges = edges[edges[:, 0] != edges[:, 1]]
    u, v = edges.astype(np.int64).T
    mutual = np.isin(u * n + v, v * n + u)
    fits = {PARALLEL: not mutual.all(), BOTH_WAYS: mutual.any() or not len(u)}
    once = request.decide("a pair that is listed both ways", fits, PARALLEL) is BOTH_WAYS
    warn(request.notes)
    return n, edges[u < v] if once else edges


def question_origin(edges: NDArray[np.integer], request: Request) -> None:
    """Ask whether indices count from 1, for a caller whose result depends on unused vertices."""
    fits = {FROM_ZERO: True, FROM_ONE: edges.size and edges.min() > 0}
    request.decide("index 0, which has no edge,", fits, FROM_ZERO)


def question_zeros(graph: LabelledGraph, used: Any, has_own: bool, request: Request) -> None:
    """Ask whether zeros among the edges `used` by the optimum mean no edge. No others matter.

    A 0 on the diagonal is in doubt only if the user also gives vertex weights (`has_own`).
    """
    n, side, weights = len(graph.labels), graph.first_side, graph.weights
    zeros = graph.edges[(chosen := np.flatnonzero(used))[weights[chosen] == 0]]
    if not ((zeros[:, 0] != zeros[:, 1]) | has_own).any():
        return
    # If some pair has no edge, then the input has another sign for that, and 0 is a weight.
    links = len(weights) if side else int(np.count_nonzero(np.diff(graph.edges)))
    likely = links >= (side * (n - side) if side else n * (n - 1) / 2)
    if likely and side:  # a cost matrix may well hold a 0 by chance, so it must stand out
        others, counts = np.unique((some := weights[:50_000])[some != 0], return_counts=True)
        most = int(counts.max(initial=1))
        likely = bool(len(some) - counts.sum() >= most + math.isqrt(most) or (others % 1).all())
    request.decide("a 0 in the optimum", {FREE_EDGE: True, As.ZERO_GAP: likely}, FREE_EDGE)


def aligned_weights(source: Any, weights: Any) -> Any:
    """Put a Series of weights in the order of the DataFrame of edges whose index it shares."""
    if is_a(weights, "pandas", "Series") and is_a(source, "pandas", "DataFrame"):
        index = weights.index
        if index.is_unique and len(index) == len(source) and index.isin(source.index).all():
            return weights.reindex(source.index)
    return weights


def own_weights(source: Any, graph: LabelledGraph | None, given: Any, request: Request) -> Any:
    """Return vertex weights in the order of the vertices. A mapping or a Series goes by label."""
    if isinstance(given, str) and is_a(source, "networkx", "Graph"):
        return [_attribute(weight, "node", v, given) for v, weight in source.nodes(data=given)]
    series = is_a(given, "pandas", "Series")
    if not (series or isinstance(given, Mapping)):
        return given
    labels = range(len(given)) if graph is None else graph.labels
    by_label = dict(given.items())
    weights = [by_label.get(label) for label in labels]
    if any(weight is None for weight in weights):  # a file's "7" is 7
        spelt = {spelling(label): weight for label, weight in by_label.items()}
        if len(spelt) == len(by_label) and len(set(map(spelling, labels))) == len(labels):
            weights = [spelt.get(spelling(label)) for label in labels]
    missing = [label for label, weight in zip(labels, weights, strict=True) if weight is None]
    if not missing and len(by_label) == len(given) and len(set(labels)) == len(labels):
        return weights
    nameless = graph is None or hasattr(source, "tocoo") or [*by_label] == [*range(len(given))]
    if series and nameless:  # the vertices have no names, or the Series has none
        return given
    if series and len(missing) == len(labels):
        request.notes.append("vertex_weights are taken in order: their index names no vertex")
        return given
    if missing:
        raise ValueError(f"node {missing[0]!r} has no 'vertex_weights'")
    raise ValueError("vertex_weights cannot go by label, since a label occurs twice")


def _from_networkx(graph: Any, name: Any, request: Request) -> LabelledGraph:
    """Return the edges in the order of ``graph.edges``, weighted by one of their attributes."""
    if graph.is_directed():
        raise ValueError("the graph is directed: pass nx.MultiGraph(graph.edges(data=True))")
    if not isinstance(name := "weight" if name is None else name, str):
        raise ValueError("with a networkx graph, weights is the name of an edge attribute")
    index = {label: position for position, label in enumerate(graph)}
    rows = list(graph.edges(data=name))
    weights = [_attribute(w, "edge", (u, v), name) if request.weighted else 1 for u, v, w in rows]
    edges = np.array([index[x] for row in rows for x in row[:2]], dtype=np.int64).reshape(-1, 2)
    return compare_labels(LabelledGraph(edges, real_array("weights", weights), [*index]), request)


def _attribute(value: Any, kind: str, owner: Hashable, name: str) -> Any:
    """Check a networkx weight. Whole numbers stay whole, so that rounding can be noticed."""
    if value is None:
        raise ValueError(f"{kind} {owner!r} has no {name!r}")
    try:
        if not isinstance(value, complex) and math.isfinite(value):
            return value if isinstance(value, int | np.integer) else float(value)
    except (TypeError, OverflowError):
        pass
    raise ValueError(f"{name!r} of {kind} {owner!r} must be a finite real number, not {value!r}")


def _has_text(pairs: Any) -> bool:
    """Return whether the labels are text or tuples. For speed, look only at the first pair."""
    if hasattr(pairs, "columns"):
        pairs = np.asarray(pairs[:1])
    if isinstance(pairs, np.ndarray):
        pairs = pairs[:1].tolist() if pairs.ndim else []
    first = pairs[0] if isinstance(pairs, list | tuple) and pairs else None
    return isinstance(first, list | tuple) and any(isinstance(x, str | tuple) for x in first)
