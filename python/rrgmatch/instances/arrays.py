"""From a user's arrays to a checked instance. Masks count, and rounding is reported."""

import numbers
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core
from rrgmatch.model.arguments import whole_number
from rrgmatch.model.ensembles.ensemble import MAX_EDGES, MAX_VERTICES
from rrgmatch.model.problems import Problem

Mask = NDArray[np.bool_] | Literal[False]

LARGEST_EXACT = 2**53
"""A double holds every whole number up to this one."""


class Instance(NamedTuple):
    """A graph and its weights, which in a batch have a row for each draw.

    The first `given_edges` are the user's, and vertex weights follow them as self-loops. No
    solution may use an edge that is `absent`.
    """

    n: int
    edges: NDArray[np.integer]
    weights: NDArray[np.float64]
    given_edges: int
    absent: Mask = False


def make_instance(
    problem: Problem, edges: Any, weights: Any, n: int | None, own: Any, kind: str
) -> Instance:
    """Check the arguments of a solve, whose vertex weights are `own`, and return an instance.

    The `kind` of input is "indices", "batch" or "graph". Self-loops that the problem does not allow
    are refused in the first two, and ignored in a graph, which then serves all four problems.
    """
    (edges, masked_ends), (weights, absent) = split_mask(edges), split_mask(weights)
    (own, masked_own), batch = split_mask(own), kind == "batch"
    if batch and any(mask is not False for mask in (masked_ends, absent, masked_own)):
        raise ValueError("a batch cannot have masked entries: call solve for each draw")
    (ends, needed, has_loop), values = edge_array(edges), real_array("weights", weights)
    if values.ndim != 1 + batch or values.shape[-1] != len(ends):
        shape = f"(draws, {len(ends)})" if batch else f"({len(ends)},)"
        raise ValueError(f"weights must have shape {shape}, with one per edge, not {values.shape}")
    own = None if own is None else real_array("vertex_weights", own)
    if masked_ends is not False:
        absent = absent | masked_ends[:, 0] | masked_ends[:, 1]
    if has_loop:
        loops = ends[:, 0] == ends[:, 1]
        absent = absent | loops if kind == "graph" and not problem.loopy else absent
        has_loop = bool((loops := loops & np.logical_not(absent)).any())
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
    if absent is not False or masked_own is not False:
        absent = np.r_[np.broadcast_to(absent, len(ends)), np.broadcast_to(masked_own, n)]
    return Instance(n, *with_loops(n, ends, values, own), len(ends), absent)


def with_loops(n: int, edges: Any, weights: Any, own: Any) -> tuple[Any, Any]:
    """Append to the edges and their weights a self-loop at each vertex, of weight `own`."""
    loops = np.arange(n, dtype=np.int32).repeat(2).reshape(n, 2)
    own = np.broadcast_to(own, (*weights.shape[:-1], n))
    return np.concatenate([edges, loops]), np.concatenate([weights, own], axis=-1)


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


def is_a(value: object, module: str, kind: str) -> bool:
    """Test for a library's class without importing it: if it is not loaded, the answer is no."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], kind, ()))


def is_whole(values: NDArray[Any]) -> bool:
    """Return whether all the values are whole numbers."""
    return bool((np.isfinite(values) & (values == np.round(values))).all())


def split_mask(values: Any) -> tuple[Any, Mask]:
    """Return the values with 0 for the masked ones, and the mask, or False if none is masked."""
    if "numpy.ma" not in sys.modules:
        return values, False
    if isinstance(values, list | tuple) and np.ma.MaskedArray in set(map(type, values)):
        values = np.ma.stack(values)
    if not isinstance(values, np.ma.MaskedArray):
        return values, False
    return values.filled(0), np.ma.getmaskarray(values) if np.ma.is_masked(values) else False


def real_array(name: str, values: Any, finite: bool = True) -> NDArray[np.float64]:
    """Return the values as doubles in C order, or raise a ValueError that names them."""
    if values is None:
        raise ValueError(f"{name} are missing")
    try:
        given = np.asarray(values)
        if given.dtype.kind not in "biufO":
            raise TypeError
        array = given.astype(np.float64, order="C", copy=False)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be a regular array of real numbers") from None
    if _core.all_below(array, LARGEST_EXACT):
        return array
    if finite and not np.isfinite(array).all():
        place = tuple(int(i) for i in np.argwhere(~np.isfinite(array))[0])
        kind = "NaN" if np.isnan(array[place]) else "infinite"
        raise ValueError(f"{name} must be finite, but {name}{list(place)} is {kind}")
    if given.dtype.kind != "f" or isinstance(values, list | tuple):
        large = np.asarray(values, dtype=object)[abs(array) >= LARGEST_EXACT]
        warn(check_rounding(int(x) for x in large if isinstance(x, numbers.Integral)))
    return array


def check_rounding(whole_numbers: Iterable[int]) -> list[str]:
    """Refuse two weights that round to the same double. Return a note if any is rounded."""
    cause = "past 2^53 = 9,007,199,254,740,992, whole numbers are rounded"
    notes: list[str] = []
    seen: dict[float, int] = {}
    for number in whole_numbers:
        if (twin := seen.setdefault(float(number), number)) != number:
            remedy = "Subtract a common offset, or write them with a decimal point to accept that"
            raise ValueError(f"weights {twin} and {number} cannot be told apart: {cause}. {remedy}")
        if float(number) != number and not notes:
            notes.append(f"the weight {number} is read as {float(number):.0f}: {cause}")
    return notes


def warn(notes: list[str]) -> None:
    """Empty the list into warnings that point at the user's own line of code."""
    while notes:
        frame, level = sys._getframe(), 1
        while frame.f_back and Path(__file__).parents[1] in Path(frame.f_code.co_filename).parents:
            frame, level = frame.f_back, level + 1
        warnings.warn(notes.pop(0), stacklevel=level)
