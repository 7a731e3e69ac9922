"""networkx graphs as input. networkx itself is never imported."""

import math
import sys
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rrgmatch.instances.labelled import LabelledGraph

VertexWeights = ArrayLike | Mapping[Any, float] | None


def is_networkx(graph: object) -> bool:
    """Return whether this is a networkx graph; one can exist only once networkx is loaded."""
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(graph, networkx.Graph)


def from_networkx(graph: Any, attribute: ArrayLike | None) -> LabelledGraph:
    """Return the edges in the order of ``graph.edges``, weighted by one of their attributes."""
    if graph.is_directed():
        raise ValueError("the graph is directed: pass nx.MultiGraph(graph.edges(data=True))")
    attribute = "weight" if attribute is None else attribute
    if not isinstance(attribute, str):
        raise ValueError("with a networkx graph, weights is the name of an edge attribute")
    index = {label: position for position, label in enumerate(graph)}
    ends: list[int] = []
    weights = []
    for u, v, weight in graph.edges(data=attribute):
        ends += (index[u], index[v])
        weights.append(_weight(weight, "edge", (u, v), attribute))
    edges = np.array(ends, dtype=np.int64).reshape(-1, 2)
    return LabelledGraph(edges, np.array(weights, dtype=float), list(index))


def node_weights(graph: Any, given: VertexWeights) -> ArrayLike | None:
    """Return vertex weights in node order, from an attribute name, a mapping or an array."""
    if isinstance(given, str):
        return [_weight(weight, "node", v, given) for v, weight in graph.nodes(data=given)]
    if isinstance(given, Mapping):
        return [_weight(given.get(v), "node", v, "vertex_weights") for v in graph]
    return given


def _weight(value: Any, kind: str, owner: Hashable, name: str) -> float:
    if value is None:
        raise ValueError(f"{kind} {owner!r} has no {name!r}")
    try:
        if not isinstance(value, complex) and math.isfinite(value):
            return float(value)
    except (TypeError, OverflowError):
        pass
    raise ValueError(f"{name!r} of {kind} {owner!r} must be a finite real number, not {value!r}")
