"""The instances that `single` times. Each function takes a seed as its last argument."""

import numpy as np
import rrgmatch as rm
from numpy.typing import NDArray
from scipy.spatial import Delaunay, KDTree

Instance = tuple[NDArray[np.int64], NDArray[np.float64]]


def regular(z: int, n: int, seed: int) -> Instance:
    """A random regular graph with exponential weights."""
    edges = rm.random_regular_graph(z, n, seed)
    return edges, np.random.default_rng(seed).exponential(z / 2, len(edges))


def poisson(z: int, n: int, seed: int) -> Instance:
    """Random edges of mean degree z, which leave many vertices without a partner."""
    rng = np.random.default_rng(seed)
    edges = rng.integers(0, n, (z * n // 2, 2))
    edges = edges[edges[:, 0] != edges[:, 1]]
    return edges, rng.random(len(edges))


def points(n: int, seed: int) -> Instance:
    """Uniform points in a square, each joined to its ten nearest, weighted by distance."""
    places = np.random.default_rng(seed).random((n, 2))
    nearest = np.asarray(KDTree(places).query(places, 11)[1])[:, 1:]
    return by_distance(places, np.c_[np.arange(n).repeat(10), nearest.ravel()])


def delaunay(n: int, seed: int) -> Instance:
    """The Delaunay triangulation of uniform points in a square, weighted by distance."""
    places = np.random.default_rng(seed).random((n, 2))
    return by_distance(places, Delaunay(places).simplices[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))


def by_distance(places: NDArray[np.float64], pairs: NDArray[np.integer]) -> Instance:
    """Each of the pairs of points once, with its length."""
    edges = np.unique(np.sort(pairs), axis=0).astype(np.int64)
    return edges, np.linalg.norm(places[edges[:, 0]] - places[edges[:, 1]], axis=1)


def lattice(rows: int, columns: int, diagonals: bool, seed: int) -> Instance:
    """A square or triangular lattice with open boundaries and uniform weights."""
    site = np.arange(rows * columns).reshape(rows, columns)
    bonds = [(site[:-1], site[1:]), (site[:, :-1], site[:, 1:]), (site[:-1, :-1], site[1:, 1:])]
    edges = np.vstack([np.c_[a.ravel(), b.ravel()] for a, b in bonds[: 2 + diagonals]])
    return edges, np.random.default_rng(seed).random(len(edges))


def nested_blossoms(n: int, seed: int) -> Instance:
    """Two strips of triangles, joined at their ends. Rising weights nest n/4 blossoms in each."""
    half = n // 2 | 1
    odd = np.arange(1, half, 2)
    strip = np.vstack([np.c_[odd, odd + 1], np.c_[odd, odd - 1], np.c_[odd + 1, (odd - 2).clip(0)]])
    edges = np.vstack([strip, strip + half, [half - 1, 2 * half - 1]])
    weights = np.concatenate([0 * odd, odd, odd] * 2 + [np.array([float(n) ** 2])])
    return edges, weights + np.random.default_rng(seed).random(len(edges))


def smooth_chain(n: int, seed: int) -> Instance:
    """A chain whose edge from i to i + 1 weighs i (i + 1). Only the first weight is random."""
    edges, noise = lattice(n, 1, False, seed)
    return edges, np.r_[noise[0], edges[1:].prod(axis=1)]


def chain_beside_graph(n: int, seed: int) -> Instance:
    """`smooth_chain` beside a random graph of twice its size, whose weights are far larger."""
    (links, rising), (edges, weights) = smooth_chain(n, seed), regular(3, 2 * n, seed)
    return np.vstack([links, edges + n]), np.r_[rising * 2.0**-40, weights]


def wide_star(n: int, seed: int) -> Instance:
    """One vertex joined to all the others, by weights that span 60 decades."""
    edges = np.c_[np.zeros(n - 1, dtype=np.int64), np.arange(1, n)]
    return edges, 10 ** np.random.default_rng(seed).uniform(-30, 30, n - 1)
