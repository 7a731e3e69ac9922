"""The laws of irregular graphs, against a list of all the graphs of a small size."""

from itertools import combinations, product

import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch import _core
from rrgmatch.model.ensembles import get_ensemble
from scipy import stats


class AllGraphs:
    """Graph number g has edge number e if bit e of g is set."""

    def __init__(self, n, bipartite):
        sides = range(n // 2), range(n // 2, n)
        self.pairs = np.array(list(product(*sides) if bipartite else combinations(range(n), 2)))
        self.present = np.arange(2 ** len(self.pairs))[:, None] >> np.arange(len(self.pairs)) & 1
        self.degrees = self.present @ np.eye(n, dtype=int)[self.pairs].sum(axis=1)
        self.bits = np.zeros((n, n), dtype=int)
        self.bits[tuple(self.pairs.T)] = 1 << np.arange(len(self.pairs))
        self.n, self.full = n, n // 2 if bipartite else n - 1

    def law(self, z):
        edges = self.present.sum(axis=1)
        if isinstance(z, dict):
            code = self.degrees @ self.n ** np.arange(self.n)
            chances = np.array([z.get(degree, 0) for degree in range(self.n)])
            weights = chances[self.degrees].prod(axis=1) / np.bincount(code)[code]
        elif z.startswith("gnm"):
            weights = edges == float(z[4:-1]) * self.n / 2
        else:
            p = float(z[4:-1]) / self.full
            weights = p**edges * (1 - p) ** (len(self.pairs) - edges)
        return weights / weights.sum()

    def assert_drawn_from(self, law, draws, bits=None):
        bits = self.bits if bits is None else bits
        numbers = [bits[edges[:, 0], edges[:, 1]].sum() for edges in draws]
        seen = np.bincount(numbers, minlength=len(law))
        assert not seen[law == 0].any()
        # Graph by graph, and then by the sorted degrees, which shows a smaller bias.
        shape = np.sort(self.degrees) @ self.n ** np.arange(self.n)
        for group in (np.arange(len(law)), shape):
            found, expected = np.bincount(group, seen), np.bincount(group, law) * len(numbers)
            pool = np.where(expected < 5, expected.argmax(), np.arange(len(expected)))
            found, expected = np.bincount(pool, found), np.bincount(pool, expected)
            if (kept := expected > 0).sum() > 1:
                assert stats.chisquare(found[kept], expected[kept]).pvalue > 1e-4


CASES = [
    ("gnp(1.5)", 5, False),
    ("gnp(3)", 5, False),
    ("gnp(1.2)", 6, True),
    ("gnm(1.6)", 5, False),
    ("gnm(2.8)", 5, False),
    ("gnm(1)", 6, True),
    ("gnm(2)", 6, True),
    ({1: 0.25, 3: 0.5, 4: 0.25}, 5, False),
    ({0: 0.2, 1: 0.3, 2: 0.2, 4: 0.3}, 5, False),
    ({1: 0.5, 2: 0.2, 4: 0.3}, 6, False),
    ({0: 0.1, 1: 0.4, 2: 0.2, 3: 0.3}, 6, True),
    ({1: 0.6, 3: 0.4}, 8, True),
]


@pytest.mark.parametrize(("z", "n", "bipartite"), CASES, ids=str)
@pytest.mark.statistics
def test_every_graph_has_its_probability(z, n, bipartite):
    graphs, ensemble = AllGraphs(n, bipartite), get_ensemble(z).core(n, bipartite)
    graphs.assert_drawn_from(graphs.law(z), map(ensemble.draw, range(15_000)))


@pytest.mark.parametrize(
    ("degrees", "bipartite"),
    [
        ([4, 3, 2, 2, 2, 1], False),
        ([3, 3, 3, 2, 2, 1], False),
        ([4, 4, 4, 3, 3, 2], False),
        ([3, 2, 2, 1, 3, 3, 1, 1], True),
        ([3, 2, 2, 1, 2, 2, 2, 2], True),
    ],
    ids=str,
)
@pytest.mark.statistics
def test_the_chain_is_uniform_for_unequal_degrees(degrees, bipartite):
    graphs = AllGraphs(len(degrees), bipartite)
    allowed = (graphs.degrees == degrees).all(axis=1)
    assert allowed.sum() > 4
    draws = (_core.swapped_graph(degrees, bipartite, 1, key) for key in range(4000))
    graphs.assert_drawn_from(allowed / allowed.sum(), draws, graphs.bits + graphs.bits.T)


@pytest.mark.parametrize(("n", "bipartite"), [(6, False), (8, True)])
def test_exactly_the_degrees_of_some_graph_are_built(n, bipartite):
    graphs, side = AllGraphs(n, bipartite), n // 2 if bipartite else n
    possible = set(map(tuple, graphs.degrees.tolist()))
    falling = {tuple(sorted(d, reverse=True)) for d in product(range(graphs.full + 1), repeat=side)}
    for sides in product(falling, repeat=n // side):
        if (degrees := sum(sides, ())) in possible:
            edges = _core.swapped_graph(degrees, bipartite, 0, 1)
            assert tuple(np.bincount(edges.ravel(), minlength=n)) == degrees
        else:
            with pytest.raises(ValueError, match="not the degrees"):
                _core.swapped_graph(degrees, bipartite, 0, 1)


@pytest.mark.statistics
def test_the_chain_parts_two_hubs_as_often_as_counting_says():
    """Two hubs of degree d among leaves: joined, they leave two more leaves to pair off."""
    d, leaves = 20, 400
    free = leaves - 2 * d
    odds = d * d / (free + 2)  # d² (free + 1)!! / ((free + 2)(free + 1)(free − 1)!!)
    draws = [_core.swapped_graph([d, d] + [1] * leaves, False, 1, key) for key in range(1000)]
    joined = sum((edges.sum(axis=1) == 1).any() for edges in draws)
    assert stats.binomtest(int(joined), len(draws), odds / (1 + odds)).pvalue > 1e-4


@pytest.mark.parametrize(
    ("z", "n", "bipartite"), [*CASES[:7], ("gnp(4)", 5, False), ("gnm(1)", 2, True)], ids=str
)
def test_the_census_of_erdos_renyi_graphs_is_exact(z, n, bipartite):
    graphs, census = AllGraphs(n, bipartite), get_ensemble(z).census(n, bipartite)
    law, has = graphs.law(z), (graphs.degrees[..., None] == census.degrees).astype(float)
    u, v = graphs.pairs.T
    edges = np.einsum("g,ge,gei,gej->ij", law, graphs.present, has[:, u], has[:, v])
    assert census.vertices.sum() == pytest.approx(n)
    assert census.vertices == pytest.approx(law @ has.sum(axis=1), abs=1e-13)
    assert census.edges == pytest.approx((edges + edges.T) / 2, abs=1e-13)


@pytest.mark.parametrize(
    ("z", "n", "bipartite", "known"),
    [({1: 0.9, 2: 0.1}, 5, False, True), ({1: 0.8, 2: 0.2}, 8, True, True), (*CASES[8], False)],
    ids=str,
)
def test_the_census_of_independent_degrees_is_exact_or_absent(z, n, bipartite, known):
    graphs, census = AllGraphs(n, bipartite), get_ensemble(z).census(n, bipartite)
    assert (census is not None) == known
    if known:
        counts = (graphs.degrees[..., None] == census.degrees).sum(axis=1)
        assert census.vertices == pytest.approx(graphs.law(z) @ counts, abs=1e-12)


@pytest.mark.parametrize("bipartite", [False, True])
@pytest.mark.parametrize(
    "z", ["gnp(2.5)", "gnm(2.5)", {0: 0.1, 2: 0.6, 3: 0.3}, {1: 0.8, 9: 0.2}], ids=str
)
@pytest.mark.statistics
def test_large_graphs_are_simple_and_agree_with_the_census(z, bipartite):
    n, counts = 600, []
    for seed in range(150):
        u, v = rm.random_graph(z, n, seed, bipartite).T
        assert (u < v).all() and (np.diff(u * n + v) > 0).all()
        assert not bipartite or u.max() < n // 2 <= v.min()
        counts.append(np.bincount(np.bincount(np.append(u, v), minlength=n), minlength=50))
    census = get_ensemble(z).census(n, bipartite)
    common = census.vertices > 1
    found = np.array(counts)[:, census.degrees[common]]
    assert (abs(found.mean(axis=0) - census.vertices[common]) < 4 * stats.sem(found)).all()


@pytest.mark.statistics
def test_the_number_of_edges_is_binomial():
    ensemble, law = _core.Ensemble.gnp(3, 100, False), stats.binom(4950, 3 / 99)
    cuts = law.ppf([0.001, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999])
    seen = np.bincount(np.searchsorted(cuts, [len(ensemble.draw(key)) for key in range(20_000)]))
    assert stats.chisquare(seen, 20_000 * np.diff(law.cdf(cuts), prepend=0, append=1)).pvalue > 1e-4


def test_regular_graphs_are_the_same_from_both_calls():
    for z in (3, "3", {3: 1}):
        assert (rm.random_graph(z, 20, 5) == rm.random_regular_graph(3, 20, 5)).all()


@pytest.mark.parametrize(
    ("z", "n", "bipartite", "cause"),
    [
        ("gnm(2.5)", 10, False, "no whole number of edges"),
        ("gnp(9.5)", 10, False, "z ≤ N − 1"),
        ("gnp(6)", 10, True, "N/2"),
        ("gnp(3)", 11, True, "even N"),
        ({1: 0.5, 3: 0.5}, 11, False, "only odd degrees"),
        ({2: 1e-9, 3: 1 - 1e-9}, 101, False, "nearly always odd"),
        ({1: 0.5, 12: 0.5}, 12, False, "too small"),
        ({1: 0.5, 90: 0.5}, 100, False, "enough neighbours"),
        ({1: 0.5, 90: 0.5}, 200, True, "enough neighbours"),
        ({1: 0.9995, 50_000: 0.0005}, 100_000, False, "enough neighbours"),
        ("inf", 10, False, "z < N"),
    ],
    ids=str,
)
def test_impossible_ensembles_are_refused(z, n, bipartite, cause):
    with pytest.raises(ValueError, match=cause):
        rm.random_graph(z, n, bipartite=bipartite)
