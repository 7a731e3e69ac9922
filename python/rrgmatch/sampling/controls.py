"""The exact means of the multilevel estimator's controls: sums that follow an instance's cost.

The four *local controls* are the sums over vertices of the cheapest and of the second cheapest
weight, and the sums over edges of min(w, a + b) and min(a, b). Here w is the edge's weight, and a
and b are the cheapest other weights at its two ends. cpp/sampling/cost_kernel.hpp measures them.

Where the degrees are random, the *degree controls* of cpp/sampling/graph_features.hpp come first.
All the means follow from the ensemble's `Census`. One that it does not give is NaN.
On small regular graphs, the three of `mean_counts` come first instead.
"""

from collections import Counter
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import combinations_with_replacement, product
from math import comb, factorial, perm, prod

import numpy as np

from rrgmatch import _core
from rrgmatch.model.ensembles.ensemble import Census
from rrgmatch.model.point import Point
from rrgmatch.sampling.sampler import Floats
from rrgmatch.sampling.shares import WorkShares
from rrgmatch.sampling.task import core_task


@lru_cache(maxsize=16)
def control_means(point: Point, cheap_share: float = 1.0) -> tuple[float, ...]:
    """Return the mean of each control, over N/2 as a cost is."""
    shares = WorkShares(point)
    census = point.ensemble.census(point.n, point.problem.bipartite)
    if census is None:
        return (np.nan,) * shares.controls
    task = core_task(point)
    task.cheap_share = cheap_share
    totals = _degree_totals(census, point.z, task.centres_pairs) * shares.random_degrees
    if shares.diagram:
        totals += mean_counts(int(point.z), point.n)
    totals += _local_totals(census, task, shares.has_loops)
    # Rounding drops the last bits, in which math libraries differ.
    return tuple(np.round(np.array(totals) * 2 / point.n, 12))


def _degree_totals(census: Census, z: float, centred: bool) -> list[float]:
    """The degree controls' means, then NaN for the unmatched vertices, which have no formula."""
    degrees, vertices, edges = census
    powers = [(z / (z + scale)) ** degrees for scale in _core.DEGREE_SCALES]
    unknown = 0.0 if centred else np.nan
    paired = [t @ edges @ t if edges is not None and not centred else unknown for t in powers]
    singles = [vertices @ x for x in (degrees, *powers)]
    return [float(total) for total in (*singles, *paired[: _core.PAIRED_SCALES], np.nan)]


def _local_totals(census: Census, task: _core.CostTask, has_loops: bool) -> list[float]:
    """The local controls' means, as E X = Σ_x P(X > x). Rows are for degrees, and columns for x.

    The sweeps round each weight to a whole number. The means are sums over those numbers, not
    integrals over the true law, so the rounding leaves no bias.
    """
    *rounded, ceiling = task.lane_weights()
    size = min(2 * ceiling, _core.LANE_LIMIT)  # no term is larger
    cheap, loop = (1 - np.cumsum(np.bincount(w, minlength=size))[:size] / w.size for w in rounded)
    tail = task.cheap_share * cheap + (1 - task.cheap_share)  # an edge that is not swept is dearer
    below, degrees = np.arange(size) < ceiling, census.degrees[:, None]
    loop = loop if has_loops else np.ones(size)
    others = tail ** np.maximum(degrees - 1, 0) * loop * below
    all_edges = tail**degrees * below
    second = all_edges + degrees * others * (1 - tail)
    totals = [float(census.vertices @ x.sum(axis=1)) for x in (all_edges * loop, second)]
    if census.edges is None:
        totals += [np.nan, np.nan]
    else:
        beyond = task.cheap_share * census.edges @ others  # Σ over the edges of P(b > x)
        # P(a + b > x) = P(a > x) + Σ_(y ≤ x) P(a = y) P(b > x − y), and the edges are symmetric.
        tail_of_sum = beyond.sum(axis=0) + _convolved(-np.diff(others, prepend=1.0), beyond)
        totals += [float(np.sum(cheap * tail_of_sum)), float(np.sum(others * beyond))]
    return [total / (_core.LANE_UNIT * task.lane_scale) for total in totals]


def _convolved(first: Floats, second: Floats) -> Floats:
    """Convolve each row of one array with that of the other, and add up the results."""
    size, rows = 1 << (2 * first.shape[1]).bit_length(), zip(first, second, strict=True)
    product = sum(np.fft.rfft(a, size) * np.fft.rfft(b, size) for a, b in rows)
    return np.fft.irfft(product, size)[: first.shape[1]]


def mean_counts(z: int, n: int) -> tuple[float, float, float]:
    """Return the mean numbers of triangles, 4-cycles and perfect matchings in a regular graph.

    Each follows from counting the simple graphs with given degrees. That count depends only on how
    many vertices have each degree, and so is quick while N is a few dozen and z is 3 or 4.

    Examples
    --------
    >>> mean_counts(3, 4)  # the complete graph
    (4.0, 3.0, 3.0)
    """
    graphs = _graphs(_by_degree(z, [z] * n))
    cycles = (perm(n, k) // (2 * k) * _with_cycle(z, n, k) / graphs for k in (3, 4))
    return next(cycles), next(cycles), prod(range(1, n, 2)) * _with_matching(z, n) / graphs


# To count the graphs that hold a given edge, take the edge away, and count the graphs with the
# lowered degrees that do not hold it. Those are all such graphs, less the ones that do hold it, and
# so on. The edge is thus taken away m = 1, 2, ... times, with the sign (−1)^(m − 1).


def _with_cycle(z: int, n: int, length: int) -> int:
    """Count the graphs that hold one given cycle."""
    total = 0
    for times in product(range(1, z), repeat=length):
        left = [z - times[i] - times[i - 1] for i in range(length)]
        if min(left) >= 0:
            sign = (-1) ** (sum(times) - length)
            total += sign * _graphs(_by_degree(z, left + [z] * (n - length)))
    return total


def _with_matching(z: int, n: int) -> int:
    """Count the graphs that hold one given perfect matching."""
    total = 0
    for times in combinations_with_replacement(range(1, z + 1), n // 2):
        orders = factorial(n // 2) // prod(map(factorial, Counter(times).values()))
        sign = (-1) ** (sum(times) - n // 2)
        total += sign * orders * _graphs(_by_degree(z, [z - m for m in times] * 2))
    return total


def _by_degree(z: int, degrees: Iterable[int]) -> tuple[int, ...]:
    """Return how many of the degrees are 1, 2, ..., z."""
    counts = Counter(degrees)
    return tuple(counts[degree] for degree in range(1, z + 1))


@cache
def _graphs(vertices: tuple[int, ...]) -> int:
    """Count the simple graphs in which vertices[k] vertices have the degree k + 1.

    One vertex of the lowest degree picks its neighbours and leaves. They each lose one degree.
    """
    lowest = next((k for k, count in enumerate(vertices) if count), None)
    if lowest is None:
        return 1
    others, total = [count - (k == lowest) for k, count in enumerate(vertices)], 0
    for picked in combinations_with_replacement(range(lowest, len(vertices)), lowest + 1):
        ways, left = 1, [*others, 0]  # left[-1] collects those that have no edge left
        for k in set(picked):
            count = picked.count(k)
            ways *= comb(others[k], count)
            left[k] -= count
            left[k - 1] += count
        if ways:
            total += ways * _graphs(tuple(left[:-1]))
    return total
