"""From a user's arrays to a checked instance."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch import _core
from rrgmatch.instances.values import real_array, split_mask
from rrgmatch.model.arguments import whole_number
from rrgmatch.model.ensembles.ensemble import MAX_EDGES, MAX_VERTICES
from rrgmatch.model.problems import Problem

Mask = NDArray[np.bool_] | None


class Instance(NamedTuple):
    """A graph and its weights. Vertex weights become self-loops, after the user's own edges."""

    n: int
    edges: NDArray[np.int32]
    weights: NDArray[np.float64]
    """The last axis runs over `edges`; in a batch, the first runs over draws."""
    given_edges: int
    """How many of `edges` are the user's own."""
    absent: Mask
    """The edges that no solution may use, if there are any."""


def make_instance(
    problem: Problem,
    edges: ArrayLike,
    weights: ArrayLike | None,
    n: int | None,
    vertex_weights: ArrayLike | None,
    *,
    batch: bool = False,
    ignore_loops: bool = False,
) -> Instance:
    """Check the arguments of a solve, and return them as an instance.

    With `ignore_loops`, a problem that allows no self-loops passes over them in place of refusing
    them. The same file or graph can then be used for all four problems.
    """
    edges, masked_ends = split_mask(edges)
    weights, absent = split_mask(weights)
    vertex_weights, masked_own = split_mask(vertex_weights)
    if batch and any(mask is not None for mask in (masked_ends, absent, masked_own)):
        raise ValueError("a batch cannot have masked entries: call solve for each draw")
    ends, needed, has_loop = _edge_array(edges)
    values = real_array("weights", weights)
    if values.ndim != 1 + batch or values.shape[-1] != len(ends):
        shape = f"(draws, {len(ends)})" if batch else f"({len(ends)},)"
        raise ValueError(f"weights must have shape {shape}, with one per edge, not {values.shape}")
    own = None if vertex_weights is None else real_array("vertex_weights", vertex_weights)
    if masked_ends is not None:
        absent = _either(absent, masked_ends[:, 0] | masked_ends[:, 1])
    first_loop = None
    if has_loop:
        loops = ends[:, 0] == ends[:, 1]
        if ignore_loops and not problem.loopy:
            absent = _either(absent, loops)
        usable = loops if absent is None else loops & ~absent
        first_loop = int(usable.argmax()) if usable.any() else None
    _check_loops(problem, first_loop, own is not None)

    if n is None and own is not None and own.ndim:
        n = max(needed, own.shape[-1])
    n = needed if n is None else whole_number("n", n, 0, MAX_VERTICES)
    if needed > n:
        raise ValueError(f"vertex index {needed - 1} is out of range for n = {n}")
    if own is None:
        return Instance(n, ends, values, len(ends), absent)

    shape_of_own = (*values.shape[:-1], n)
    if own.shape not in {(n,), shape_of_own}:
        raise ValueError(
            f"vertex_weights must have shape {shape_of_own}, with one per vertex, not {own.shape}"
        )
    values = np.concatenate([values, np.broadcast_to(own, shape_of_own)], axis=-1)
    if absent is not None or masked_own is not None:
        masks = _either(absent, np.zeros(len(ends), bool)), _either(masked_own, np.zeros(n, bool))
        absent = np.concatenate(masks)
    return Instance(n, np.concatenate([ends, self_loops(n)]), values, len(ends), absent)


def self_loops(n: int) -> NDArray[np.int32]:
    """Return the edge (v, v) of every vertex."""
    return np.arange(n, dtype=np.int32).repeat(2).reshape(n, 2)


def _either(mask: Mask, other: NDArray[np.bool_]) -> NDArray[np.bool_]:
    return other if mask is None else mask | other


def _edge_array(edges: ArrayLike) -> tuple[NDArray[np.int32], int, bool]:
    """Return a copy of the edges, how many vertices they need, and whether one is a self-loop."""
    try:
        ends = np.asarray(edges)
        if ends.dtype == object:  # as pandas gives for its nullable integers
            ends = np.array(ends.tolist())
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
    # Clipping keeps a float out of range if it was, and makes it fit an integer.
    whole = ends if ends.dtype.kind != "f" else ends.astype(float).clip(-1, MAX_VERTICES)
    if (checked := _core.index_pairs(whole, MAX_VERTICES)) is None:
        index = ends.min() if ends.min() < 0 else ends.max()
        raise ValueError(f"vertex index {index} is out of the range 0 to {MAX_VERTICES - 1:,}")
    return checked


def _check_loops(problem: Problem, first_loop: int | None, has_vertex_weights: bool) -> None:
    if problem.loopy:
        if not has_vertex_weights and first_loop is None:
            raise ValueError("the loopy problem needs vertex_weights, or self-loops in edges")
    elif has_vertex_weights:
        raise ValueError(f"vertex_weights belong to the loopy problem, lmp, not to {problem.name}")
    elif first_loop is not None:
        raise ValueError(f"edge {first_loop} is a self-loop, which only the loopy problem allows")
