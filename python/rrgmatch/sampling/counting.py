"""The exact mean numbers of triangles, 4-cycles and perfect matchings in a random regular graph.

Each follows from counting the simple graphs with given degrees. That count depends only on how many
vertices have each degree, and so is quick while N is a few dozen and z is 3 or 4.
"""

from collections import Counter
from collections.abc import Iterable
from functools import cache
from itertools import combinations_with_replacement, product
from math import comb, factorial, perm, prod


def mean_counts(z: int, n: int) -> tuple[float, float, float]:
    """Return the three means, over the simple graphs with `n` labelled vertices of degree `z`.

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
