"""Slow, independent solutions of small instances."""

from fractions import Fraction
from functools import cache

import numpy as np
from scipy.optimize import linprog
from scipy.spatial.distance import cdist


def brute_force(n, edges, weights):
    """(size, total) of the cheapest matching of maximum cardinality, in exact arithmetic."""
    arcs = [[] for _ in range(n)]
    for (u, v), w in zip(edges, weights, strict=True):
        arcs[min(u, v)].append((int(max(u, v)), Fraction(float(w))))

    @cache
    def best(left):
        if not left:
            return 0, Fraction(0)
        u = (left & -left).bit_length() - 1
        left ^= 1 << u
        options = [best(left)]
        for v, w in arcs[u]:
            if left >> v & 1:
                minus_size, total = best(left ^ 1 << v)
                options.append((minus_size - 1, total + w))
        return min(options)

    minus_size, total = best((1 << n) - 1)
    return -minus_size, float(total)


def incidence(n, edges):
    matrix = np.zeros((n, len(edges)))
    for e, (u, v) in enumerate(edges):
        matrix[u, e] = matrix[v, e] = 1
    return matrix


def linear_program(n, edges, weights, vertex_weights=None):
    """The fractional or loopy total, or None if infeasible."""
    matrix = incidence(n, edges)
    if vertex_weights is not None:
        matrix, weights = np.hstack([matrix, np.eye(n)]), np.concatenate([weights, vertex_weights])
    result = linprog(weights, A_eq=matrix, b_eq=np.ones(n))
    return result.fun if result.status == 0 else None


WEIGHTS = {
    "exponential": lambda rng, shape: rng.exponential(1.5, shape),
    "ties": lambda rng, shape: rng.integers(0, 3, shape).astype(float),
    "thirds": lambda rng, shape: rng.integers(1, 9, shape) / 3,
    "equal": lambda rng, shape: np.full(shape, 0.7),
    "zero": lambda rng, shape: np.zeros(shape),
    "negative": lambda rng, shape: -rng.exponential(1, shape),
    "signed": lambda rng, shape: rng.normal(0, 1, shape),
    "offset": lambda rng, shape: 1000 + rng.random(shape),
    "forbidden": lambda rng, shape: np.where(rng.random(shape) < 0.2, 1e6, rng.random(shape)),
}
"""Ways to draw weights, the degenerate among them."""

COSTS = WEIGHTS | {
    "dear rows": lambda rng, shape: rng.random(shape) + 10 * rng.random((shape[0], 1)),
    "distances": lambda rng, shape: cdist(rng.random((shape[0], 2)), rng.random((shape[1], 2))),
    "products": lambda rng, shape: np.outer(np.arange(shape[0]), np.arange(shape[1])) * 1.0,
}
"""Those, and matrices of costs with a structure."""
