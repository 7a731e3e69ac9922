"""From a user's arrays to a checked instance."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core
from rrgmatch.instances.values import real_array, split_mask
from rrgmatch.model.arguments import whole_number
from rrgmatch.model.ensembles.ensemble import MAX_EDGES, MAX_VERTICES
from rrgmatch.model.problems import Problem


class Instance(NamedTuple):
    """A graph and its weights, which in a batch have a row for each draw.

    Vertex weights become self-loops, after the user's `given_edges`. No solution may use an edge
    that is `absent`.
    """

    n: int
    edges: NDArray[np.integer]
    weights: NDArray[np.float64]
    given_edges: int
    absent: NDArray[np.bool_] | None


def make_instance(
    problem: Problem, edges: Any, weights: Any, n: int | None, own: Any, kind: str
) -> Instance:
    """Check the arguments of a solve, whose vertex weights are `own`, and return an instance.

    The `kind` is "indices", "batch" or "graph". The last passes over self-loops that the problem
    does not allow, where the others refuse them, so that one graph serves all four problems.
    """
    (edges, masked_ends), (weights, absent) = split_mask(edges), split_mask(weights)
    (own, masked_own), batch = split_mask(own), kind == "batch"
    if batch and any(mask is not None for mask in (masked_ends, absent, masked_own)):
        raise ValueError("a batch cannot have masked entries: call solve for each draw")
    (ends, needed, has_loop), values = edge_array(edges), real_array("weights", weights)
    if values.ndim != 1 + batch or values.shape[-1] != len(ends):
        shape = f"(draws, {len(ends)})" if batch else f"({len(ends)},)"
        raise ValueError(f"weights must have shape {shape}, with one per edge, not {values.shape}")
    own = None if own is None else real_array("vertex_weights", own)
    if masked_ends is not None:
        absent = _either(absent, masked_ends[:, 0] | masked_ends[:, 1])
    if has_loop:
        loops = ends[:, 0] == ends[:, 1]
        absent = _either(absent, loops) if kind == "graph" and not problem.loopy else absent
        has_loop = bool((loops := loops if absent is None else loops & ~absent).any())
    if problem.loopy and own is None and not has_loop:
        raise ValueError("the loopy problem needs vertex_weights, or self-loops in edges")
    if not problem.loopy and own is not None:
        raise ValueError(f"vertex_weights belong to the loopy problem, lmp, not to {problem.name}")
    if not problem.loopy and has_loop:
        raise ValueError(f"edge {loops.argmax()} is a self-loop: only the loopy problem has those")

    if n is None and own is not None and own.ndim:
        n = max(needed, own.shape[-1])
    n = needed if n is None else whole_number("n", n, 0, MAX_VERTICES)
    if needed > n:
        raise ValueError(f"vertex index {needed - 1} is out of range for n = {n}")
    if own is None:
        return Instance(n, ends, values, len(ends), absent)
    if own.shape not in {(n,), full := (*values.shape[:-1], n)}:
        raise ValueError(f"vertex_weights must have shape {full}, one per vertex, not {own.shape}")
    values = np.concatenate([values, np.broadcast_to(own, full)], axis=-1)
    if absent is not None or masked_own is not None:
        masks = _either(absent, np.zeros(len(ends), bool)), _either(masked_own, np.zeros(n, bool))
        absent = np.concatenate(masks)
    return Instance(n, np.concatenate([ends, self_loops(n)]), values, len(ends), absent)


def self_loops(n: int) -> NDArray[np.int32]:
    """Return the edge (v, v) of every vertex."""
    return np.arange(n, dtype=np.int32).repeat(2).reshape(n, 2)


def edge_array(edges: Any) -> tuple[NDArray[np.int32], int, bool]:
    """Return a copy of the edges, how many vertices they need, and whether one is a self-loop."""
    try:
        ends = np.asarray(edges)
        if ends.dtype == object:  # as pandas gives for its nullable integers
            ends = np.array(ends.tolist())
    except ValueError:
        raise ValueError("edges must have shape (m, 2), but its rows differ in length") from None
    ends = np.empty((0, 2), dtype=np.int32) if ends.shape == (0,) else ends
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


def _either(mask: NDArray[np.bool_] | None, other: NDArray[np.bool_]) -> NDArray[np.bool_]:
    return other if mask is None else mask | other
