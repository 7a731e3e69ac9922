"""The options of `solve`, restated as the one problem that the core knows, and back.

The core finds the cheapest solution among those that cover as many vertices as possible.
"""

import numbers
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core
from rrgmatch.instances.instance import Instance, self_loops
from rrgmatch.model.problems import Problem


class CoreInstance(NamedTuple):
    """The first arguments of `_core.solve`. Its edges start with the instance's usable ones."""

    problem: str
    n: int
    edges: NDArray[np.int32]
    weights: NDArray[np.float64]


def checked_penalty(penalty: float | None, any_size: bool) -> float | None:
    """Return what an unmatched vertex pays, or None if as many as possible must be matched."""
    if penalty is None:
        return 0.0 if any_size else None
    real = isinstance(penalty, numbers.Real) and not isinstance(penalty, bool)
    if not (real and abs(penalty) < 1e300):
        raise ValueError(
            f"penalty must be a finite number, below 1e300 in size, not {penalty!r}: "
            "leave it out to match as many vertices as possible"
        )
    if any_size and penalty:
        raise ValueError(f"any_size means a penalty of 0, not {penalty}: give one or the other")
    return float(penalty)


def reduce(
    problem: Problem,
    instance: Instance,
    labels: Sequence[Hashable],
    maximize: bool,
    penalty: float | None,
) -> tuple[CoreInstance, float]:
    """Return the core's instance, and the factor that turns its total into the user's."""
    n, edges, weights = instance.n, instance.edges, instance.weights
    if instance.absent is not None:
        edges, weights = edges[~instance.absent], weights[~instance.absent]
    sign = -1.0 if maximize else 1.0
    weights = -weights if maximize else weights

    if penalty is not None:
        paid = np.full((*weights.shape[:-1], n), penalty)
        if problem.fractional:  # a vertex is left out by taking a self-loop that costs the penalty
            edges, weights = np.concatenate([edges, self_loops(n)]), np.hstack([weights, paid])
            return CoreInstance("lmp", n, edges, weights), sign
        # Take two copies of the graph, and join each vertex to its copy by an edge that costs
        # twice the penalty. Using that edge stands for leaving the vertex out of both. The cheapest
        # perfect matching then holds an optimum in each copy, and costs twice as much.
        rungs = self_loops(n) + np.array([0, n], dtype=np.int32)
        edges = np.concatenate([edges, edges + np.int32(n), rungs])
        weights = np.hstack([weights, weights, 2 * paid])
        return CoreInstance(problem.name, 2 * n, edges, weights), sign / 2

    # A vertex with no edge makes a fractional problem infeasible. A matching just leaves it out,
    # and if there must be many of them, they are dropped here to save the core's time.
    if problem.fractional or n > 2 * len(edges):
        touched = np.zeros(n, dtype=bool)
        touched[edges] = True
        if not touched.all():
            if problem.fractional:
                cause = f"vertex {labels[int(touched.argmin())]!r} has no edge"
                raise ValueError(f"the {problem.title} problem is infeasible: {cause}")
            n, edges = int(touched.sum()), (np.cumsum(touched, dtype=np.int32) - 1)[edges]
    return CoreInstance(problem.name, n, edges, weights), sign


def occupations(
    problem: Problem, instance: Instance, cover: NDArray[np.int32], even: float | None
) -> tuple[NDArray[np.float64], NDArray[np.float64], int]:
    """Return m_e for the instance's edges, m_v, and how many vertices are covered.

    `cover` is the core's solution: the edge in use at each vertex, or −1. Each vertex adds ½ to
    that edge, or fills it if it is a self-loop. An edge of weight `even` is no better than leaving
    both its ends out, and a matching goes without it.
    """
    occupation, vertex_occupation = np.zeros(len(instance.edges)), np.zeros(instance.n)
    if instance.absent is None:
        covered = _core.add_halves(cover, occupation)
    else:
        usable = np.zeros(np.count_nonzero(~instance.absent))
        covered = _core.add_halves(cover, usable)
        occupation[~instance.absent] = usable
    if even is not None and not problem.fractional:
        occupation[instance.weights == even] = 0
        covered = int(2 * occupation.sum())
    if problem.loopy:
        halves = np.flatnonzero(occupation == 0.5)
        first, second = instance.edges[halves].T
        occupation[halves[first == second]] = vertex_occupation[first[first == second]] = 1
    return occupation, vertex_occupation, covered
