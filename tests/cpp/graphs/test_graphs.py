from collections import Counter
from itertools import combinations

import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch import _core
from scipy import sparse, stats


def all_graphs(z, n, bipartite):
    """Every labelled graph, as a frozenset of edges."""

    def extend(u, missing):
        if u == n:
            yield frozenset()
            return
        first = max(u + 1, n // 2) if bipartite else u + 1
        later = [v for v in range(first, n) if missing[v] and not (bipartite and u >= n // 2)]
        for chosen in combinations(later, missing[u]):
            left = [count - (v in chosen) for v, count in enumerate(missing)]
            yield from (rest | {(u, v) for v in chosen} for rest in extend(u + 1, left))

    return list(extend(0, [z] * n))


def assert_uniform(draws, graphs):
    seen = Counter(frozenset(map(tuple, edges.tolist())) for edges in draws)
    assert seen.keys() <= set(graphs)
    assert stats.chisquare([seen[graph] for graph in graphs]).pvalue > 1e-4


def short_cycles(edges, n):
    """The numbers of triangles and squares."""
    half = sparse.csr_array((np.ones(len(edges)), edges.T), shape=(n, n))
    adjacency = half + half.T
    paths, z = adjacency @ adjacency, 2 * len(edges) // n
    return (paths * adjacency).sum() / 6, ((paths * paths).sum() - n * z * (2 * z - 1)) / 8


@pytest.mark.parametrize(
    ("z", "n", "bipartite", "count"),
    [
        (3, 6, False, 70),
        (3, 8, False, 19355),
        (4, 8, False, 19355),
        (2, 8, True, 90),
        (3, 10, True, 2040),
    ],
)
@pytest.mark.statistics
def test_every_graph_is_equally_likely(z, n, bipartite, count):
    graphs = all_graphs(z, n, bipartite)
    assert len(graphs) == count
    keys = range(max(5 * count, 20_000))
    assert_uniform(map(_core.Ensemble.regular(z, n, bipartite).draw, keys), graphs)


@pytest.mark.parametrize(("z", "n", "bipartite"), [(3, 6, False), (3, 8, False), (2, 8, True)])
@pytest.mark.statistics
def test_the_swap_chain_reaches_the_uniform_law(z, n, bipartite):
    graphs = all_graphs(z, n, bipartite)
    start, steps = np.array(sorted(graphs[0])), _core.mixing_steps(z, n, bipartite)
    keys = range(max(3 * len(graphs), 20_000))
    assert_uniform((_core.swap_edges(start, z, n, bipartite, steps, key) for key in keys), graphs)


def test_the_swap_chain_forgets_a_lattice():
    z, n = 8, 2000
    start = np.array([(u, (u + k) % n) for u in range(n) for k in range(1, 5)])
    half = _core.mixing_steps(z, n, False) // 2
    triangles = [
        short_cycles(_core.swap_edges(start, z, n, False, half, key), n)[0] for key in range(30)
    ]
    assert short_cycles(start, n)[0] == 6 * n
    assert abs(np.mean(triangles) - 7**3 / 6) < 4 * stats.sem(triangles)


@pytest.mark.parametrize("bipartite", [False, True])
@pytest.mark.parametrize("z", [3, 4, 5, 6])
@pytest.mark.statistics
def test_short_cycles_have_their_poisson_means(z, bipartite):
    n, draws = 1000, 300 if z < 5 else 100
    counts = [short_cycles(rm.random_regular_graph(z, n, s, bipartite), n) for s in range(draws)]
    means = np.array([(z - 1) ** 3 / 6, (z - 1) ** 4 / 8]) * ([0, 2] if bipartite else 1)
    assert (abs(np.mean(counts, axis=0) - means) <= 4 * np.sqrt(means / draws)).all()


@pytest.mark.parametrize(("n", "bipartite"), [(15, False), (18, False), (28, True)])
def test_every_degree_gives_a_simple_regular_graph(n, bipartite):
    for z in range(1 + n % 2, n // 2 + 1 if bipartite else n, 1 + n % 2):
        edges = rm.random_regular_graph(z, n, z, bipartite)
        assert (np.bincount(edges.ravel(), minlength=n) == z).all()
        assert (edges[:, 0] < edges[:, 1]).all()
        assert len(np.unique(edges, axis=0)) == len(edges)
        assert not bipartite or (edges[:, 0].max(), edges[:, 1].min()) == (n // 2 - 1, n // 2)


def test_the_seed_decides_the_graph():
    first, again, other = (rm.random_regular_graph(3, 100, seed) for seed in (1, 1, 2))
    assert (first == again).all()
    assert (first != other).any()


@pytest.mark.parametrize(
    ("z", "n", "bipartite", "cause"),
    [
        (3, 7, False, "even"),
        (8, 8, False, "z < N"),
        (4, 9, True, "even N"),
        (5, 8, True, "N/2"),
        (-1, 8, False, "at least"),
        (3.5, 8, False, "whole"),
        (3, 10**12, False, "at most"),
        (10**5, 10**6, False, "limit"),
    ],
)
def test_impossible_ensembles_are_refused(z, n, bipartite, cause):
    with pytest.raises(ValueError, match=cause):
        rm.random_regular_graph(z, n, bipartite=bipartite)
