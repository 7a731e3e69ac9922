"""From a user's arrays to a checked instance that the core can take."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch.instances.graphs import MAX_EDGES, MAX_VERTICES
from rrgmatch.model.arguments import whole_number
from rrgmatch.model.problems import Problem


@dataclass(frozen=True)
class Instance:
    """A graph and its weights. Vertex weights follow the user's edges, as self-loops."""

    n: int
    edges: NDArray[np.int32]
    weights: NDArray[np.float64]
    """The last axis runs over `edges`; in a batch, the first runs over draws."""
    given_edges: int
    given_vertices: int
    """More than `n` if isolated vertices were dropped."""


def make_instance(
    problem: Problem,
    edges: ArrayLike,
    weights: ArrayLike | None,
    n: int | None,
    vertex_weights: ArrayLike | None,
    *,
    batch: bool,
) -> Instance:
    """Check the arguments of a solve and put them in the core's form."""
    ends = _edge_array(edges)
    values = _finite_array("weights", weights)
    if values.ndim != 1 + batch or values.shape[-1] != len(ends):
        shape = f"(draws, {len(ends)})" if batch else f"({len(ends)},)"
        raise ValueError(
            f"weights must have shape {shape}, a length of one per edge, not {values.shape}"
        )
    own = None if vertex_weights is None else _finite_array("vertex_weights", vertex_weights)
    _check_loops(problem, ends, own is not None)

    needed = int(ends.max(initial=-1)) + 1
    if n is None:
        n = max(needed, own.shape[-1] if own is not None and own.ndim else 0)
    n = whole_number("n", n, 0, MAX_VERTICES)
    if needed > n:
        raise ValueError(f"vertex index {needed - 1} is out of range for n = {n}")
    if own is None:
        return _without_isolated_vertices(problem, Instance(n, ends, values, len(ends), n))

    shape_of_own = (*values.shape[:-1], n)
    if own.shape not in {(n,), shape_of_own}:
        raise ValueError(
            f"vertex_weights must have shape {shape_of_own}, a length of one per vertex, "
            f"not {own.shape}"
        )
    loops = np.arange(n, dtype=np.int32).repeat(2).reshape(n, 2)
    values = np.concatenate([values, np.broadcast_to(own, shape_of_own)], axis=-1)
    return Instance(n, np.concatenate([ends, loops]), values, len(ends), n)


def _edge_array(edges: ArrayLike) -> NDArray[np.int32]:
    try:
        ends = np.asarray(edges)
    except ValueError:
        raise ValueError("edges must have shape (m, 2), but its rows differ in length") from None
    if ends.shape == (0,):
        ends = np.empty((0, 2), dtype=np.int32)
    if ends.ndim != 2 or ends.shape[1] != 2:
        raise ValueError(f"edges must have shape (m, 2), not {ends.shape}")
    if len(ends) > MAX_EDGES:
        raise ValueError(f"{len(ends):,} edges are past the limit of {MAX_EDGES:,}")
    if ends.dtype.kind not in "iu" and (ends.dtype.kind != "f" or (ends != np.floor(ends)).any()):
        raise ValueError("edges must hold vertex indices, which are integers")
    for index in (ends.min(initial=0), ends.max(initial=0)):
        if not 0 <= index < MAX_VERTICES:
            raise ValueError(f"vertex index {index} is out of the range 0 to {MAX_VERTICES - 1:,}")
    return np.ascontiguousarray(ends, dtype=np.int32)


def _finite_array(name: str, values: ArrayLike | None) -> NDArray[np.float64]:
    if values is None:
        raise ValueError(f"{name} are missing")
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "biufO":
            raise TypeError
        array = array.astype(np.float64, order="C", copy=False)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be a regular array of real numbers") from None
    if not np.isfinite(array).all():
        place = tuple(int(i) for i in np.argwhere(~np.isfinite(array))[0])
        kind = "NaN" if np.isnan(array[place]) else "infinite"
        raise ValueError(f"{name} must be finite, but {name}{list(place)} is {kind}")
    return array


def _check_loops(problem: Problem, ends: NDArray[np.int32], has_vertex_weights: bool) -> None:
    loops = np.flatnonzero(ends[:, 0] == ends[:, 1])
    if problem.loopy:
        if not (has_vertex_weights or loops.size):
            raise ValueError("the loopy problem needs vertex_weights, or self-loops in edges")
    elif has_vertex_weights:
        raise ValueError(f"vertex_weights belong to the loopy problem, lmp, not to {problem.name}")
    elif loops.size:
        raise ValueError(f"edge {loops[0]} is a self-loop, which only the loopy problem allows")


def check_no_isolated_vertex(
    problem: Problem, edges: NDArray[np.integer], labels: Sequence[Hashable]
) -> None:
    """Name a vertex that no edge touches, which makes a fractional problem infeasible."""
    touched = np.zeros(len(labels), dtype=bool)
    touched[edges] = True
    if not touched.all():
        label = labels[int(touched.argmin())]
        raise ValueError(f"the {problem.title} problem is infeasible: vertex {label!r} has no edge")


def _without_isolated_vertices(problem: Problem, instance: Instance) -> Instance:
    """Spare the core the vertices that no edge touches: no matching can cover them."""
    touched = np.zeros(instance.n, dtype=bool)
    touched[instance.edges] = True
    if touched.all():
        return instance
    if problem.fractional:
        check_no_isolated_vertex(problem, instance.edges, range(instance.n))
    index = np.cumsum(touched, dtype=np.int32) - 1
    return replace(instance, n=int(touched.sum()), edges=index[instance.edges])
