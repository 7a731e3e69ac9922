"""The options of `solve`, restated as the one problem that the core knows, and back.

The core finds the cheapest solution among those that cover as many vertices as possible.
"""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core
from rrgmatch.instances.instance import Instance, self_loops
from rrgmatch.model.problems import Problem


def price_of(problem: Problem, any_size: bool) -> float | None:
    """Return what an unmatched vertex pays, or None if as many as possible must be matched."""
    if problem.penalty and any_size:
        raise ValueError("any_size means a penalty of 0: give one or the other")
    if problem.penalty and abs(problem.penalty) > 1e300:
        raise ValueError("a penalty past 1e300 overflows: leave it out for the largest matching")
    return 0.0 if any_size else problem.penalty


def reduce(
    problem: Problem, instance: Instance, labels: Sequence[Hashable], sign: int, price: float | None
) -> tuple[str, int, Any, Any]:
    """Return the arguments of `_core.solve`: the usable edges first, weights times the `sign`."""
    n, edges, weights = instance.n, instance.edges, instance.weights
    if instance.absent is not None:
        edges, weights = edges[~instance.absent], weights[~instance.absent]
    weights = -weights if sign < 0 else weights
    if price is not None:  # a vertex is left out by taking a self-loop at that price
        if problem.bipartite and not _core.is_bipartite(n, edges):
            raise ValueError("assignment needs a bipartite graph, and this one has an odd cycle")
        weights = np.hstack([weights, np.full((*weights.shape[:-1], n), price)])
        edges = np.concatenate([edges, self_loops(n)])
        return "lmp" if problem.fractional else "mp", n, edges, weights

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
    return problem.name, n, edges, weights


def occupations(
    problem: Problem, instance: Instance, cover: NDArray[np.int32], even: float | None
) -> tuple[NDArray[np.float64], NDArray[np.float64], int]:
    """Return m_e for the instance's edges, m_v, and how many vertices are covered.

    `cover` is the core's solution: the edge in use at each vertex, or −1. Each vertex adds ½ to
    that edge, or fills it if it is a self-loop. An edge of weight `even` is no better than leaving
    both its ends out, and a matching goes without it.
    """
    occupation, vertex_occupation = np.zeros(len(instance.edges)), np.zeros(instance.n)
    usable = occupation if instance.absent is None else occupation[~instance.absent]
    covered = _core.add_halves(cover, usable)
    if instance.absent is not None:
        occupation[~instance.absent] = usable
    if even is not None and not problem.fractional:
        occupation[instance.weights == even] = 0
        covered = int(2 * occupation.sum())
    if problem.loopy:
        halves = np.flatnonzero(occupation == 0.5)
        first, second = instance.edges[halves].T
        occupation[halves[first == second]] = vertex_occupation[first[first == second]] = 1
    return occupation, vertex_occupation, covered
