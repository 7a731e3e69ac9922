"""The fast engine against LEMON, and the certificate that guards it."""

import math

import numpy as np
import pytest
import rrgmatch as rm
from matching_oracles import COSTS, WEIGHTS
from rrgmatch import _core
from scipy.optimize import linear_sum_assignment
from scipy.spatial import Delaunay
from scipy.spatial.distance import pdist


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("problem", ["mp", "ap", "fmp", "lmp"])
def test_batches_agree_with_lemon(problem, kind):
    rng = np.random.default_rng(6)
    for z, n, draws in (3, 20, 70), (3, 150, 40), (4, 60, 40), (5, 30, 33), (8, 40, 20):
        edges = rm.random_regular_graph(z, n, bipartite=problem == "ap")
        weights = WEIGHTS[kind](rng, (draws, len(edges)))
        own = WEIGHTS[kind](rng, (draws, n)) if problem == "lmp" else None
        fast = rm.solve_batch(edges, weights, problem, own)
        reference = rm.solve_batch(edges, weights, problem, own, engine="lemon")
        np.testing.assert_allclose(fast, reference, rtol=1e-13, atol=1e-13)
        last = rm.solve(edges, weights[-1], problem, n, None if own is None else own[-1])
        assert fast[-1] == pytest.approx(last.total, rel=1e-13)


def without_lemon(problem, edges, weights):
    """Return the totals of the fast engine. LEMON would hide a broken search."""
    totals, fallbacks = _core.solve_batch(problem, np.max(edges) + 1, edges, weights, "auto", 1)
    assert fallbacks == 0
    return totals


def assert_fast_engine_agrees(problem, edges, weights):
    reference = rm.solve_batch(edges, weights, problem, engine="lemon")
    for draws in len(weights), 3:  # swept together, and one by one
        totals = without_lemon(problem, edges, weights[:draws])
        np.testing.assert_allclose(totals, reference[:draws], rtol=1e-13, atol=1e-13)


def triangles(count):
    """A cubic graph with a triangle for each vertex, on which blossoms nest and reopen."""
    links = np.arange(3 * count).reshape(-1, 2)
    corners = np.argsort(rm.random_regular_graph(3, count).ravel(), kind="stable").reshape(-1, 3)
    return np.vstack([links, corners[:, :2], corners[:, 1:], corners[:, ::2]])


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("problem", ["mp", "fmp"])
def test_nested_blossoms_need_no_lemon(problem, kind):
    edges = triangles(60)
    weights = WEIGHTS[kind](np.random.default_rng(7), (160, len(edges)))
    weights[:, :90] += 1
    assert_fast_engine_agrees(problem, edges, weights)


@pytest.mark.parametrize("kind", WEIGHTS)
def test_no_perfect_matching_needs_no_lemon(kind):
    """LEMON runs on wide integers here, and must reopen blossoms with them too."""
    rng = np.random.default_rng(9)
    whole = triangles(60)
    for lost in 1, 6, 30:
        edges = whole[~np.isin(whole, rng.choice(180, lost, replace=False)).any(axis=1)]
        weights = WEIGHTS[kind](rng, (40, len(edges))) + (edges[:, 0] // 2 == edges[:, 1] // 2)
        assert_fast_engine_agrees("mp", edges, weights)
    edges = rng.integers(0, (70, 100), (250, 2)) + np.array([0, 70])
    assert_fast_engine_agrees("ap", edges, WEIGHTS[kind](rng, (8, len(edges))))


@pytest.mark.parametrize("steps", [5, 1e9])
def test_a_triangulation_too_large_for_the_cache_needs_no_lemon(steps):
    """The blossom search then reads ahead, and its queue's buckets have many pages."""
    places = np.random.default_rng(15).random((10_000, 2))
    sides = Delaunay(places).simplices[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
    edges = np.unique(np.sort(sides), axis=0)
    lengths = np.linalg.norm(places[edges[:, 0]] - places[edges[:, 1]], axis=1)
    weights = np.ceil(100 * steps * lengths)
    total = rm.solve(edges, weights, engine="lemon").total
    assert without_lemon("mp", edges, weights[None]) == total


@pytest.mark.parametrize("drift", [0, 5])
def test_long_chains_need_no_lemon(drift):
    """The potentials wander far from the weights, and doubles cannot prove the optimum."""
    n = 50_000
    edges = np.c_[np.arange(n), np.arange(1, n + 1) % n]
    weights = np.random.default_rng(10).random((1, n)) + drift * (np.arange(1, n + 1) % 2)
    even, odd = math.fsum(weights[0, ::2]), math.fsum(weights[0, 1::2])
    assert without_lemon("mp", edges[:-1], weights[:, :-1]) == pytest.approx(even, rel=1e-15)
    assert without_lemon("mp", edges, weights) == pytest.approx(min(even, odd), rel=1e-15)


@pytest.mark.parametrize("problem", ["mp", "fmp", "lmp"])
def test_potentials_far_above_the_weights_need_no_lemon(problem):
    """Each vertex adds a large constant to its edges. That cancels in the total, but not in y."""
    rng = np.random.default_rng(13)
    edges = np.c_[np.arange(399), np.arange(1, 400)]
    if problem == "lmp":
        edges = np.vstack([edges, np.c_[:400:7, :400:7]])
    height = 1e5 * np.arange(200).repeat(2) * np.tile([1, -1], 200)
    shift = np.where(edges[:, 0] == edges[:, 1], height[edges[:, 0]], height[edges].sum(axis=1))
    assert_fast_engine_agrees(problem, edges, rng.random((8, len(edges))) + shift)


@pytest.mark.parametrize(("dearest", "to_lemon"), [(1e6, 0), (1e60, 1)])
def test_a_star_with_dear_edges_takes_its_cheapest(dearest, to_lemon):
    edges = np.c_[np.zeros(300, int), np.arange(1, 301)]
    weights = np.random.default_rng(14).random((1, 300))
    weights[0, ::5] = dearest
    totals, fallbacks = _core.solve_batch("mp", 301, edges, weights, "auto", 1)
    assert (totals[0], fallbacks) == (weights.min(), to_lemon)


@pytest.mark.parametrize("kind", COSTS)
@pytest.mark.parametrize("shape", [(120, 120), (50, 200), (121, 120)])
def test_dense_assignment_equals_scipy(shape, kind):
    costs = COSTS[kind](np.random.default_rng(11), shape)
    edges = np.indices(shape).reshape(2, -1).T + np.array([0, shape[0]])
    total = costs[linear_sum_assignment(costs)].sum()
    assert without_lemon("ap", edges, costs.reshape(1, -1)) == pytest.approx(total, rel=1e-13)


@pytest.mark.parametrize("n", [150, 151])
@pytest.mark.parametrize("problem", ["mp", "fmp", "lmp"])
def test_complete_graphs_agree_with_lemon(problem, n):
    """The cheapest edges of far clusters of 25 points hold no perfect matching."""
    rng = np.random.default_rng(12)
    points = rng.random((n, 2))
    clusters = points + 100 * (np.arange(n) // 25)[:, None]
    edges = np.c_[np.triu_indices(n, 1)]
    weights = np.array([pdist(points), pdist(clusters), rng.normal(size=len(edges))])
    if problem == "lmp":
        edges = np.vstack([edges, np.c_[:n, :n]])
        weights = np.hstack([weights, rng.normal(size=(3, n))])
    assert_fast_engine_agrees(problem, edges, weights)


def test_a_dense_fractional_problem_can_be_infeasible():
    edges = np.indices((60, 61)).reshape(2, -1).T + np.array([0, 60])
    with pytest.raises(ValueError, match="infeasible"):
        rm.solve(edges, np.ones(len(edges)), "fmp")


def test_large_irregular_batches_agree_for_any_thread_count():
    rng = np.random.default_rng(8)
    edges = np.vstack([rm.random_regular_graph(3, 3000), rm.random_regular_graph(2, 500)])
    weights = rng.random((70, len(edges)))
    totals = rm.solve_batch(edges, weights)
    assert (totals == rm.solve_batch(edges, weights, threads=3)).all()
    assert totals[:3] == pytest.approx(rm.solve_batch(edges, weights[:3], engine="lemon"), 1e-13)


SQUARE = [(0, 1), (1, 2), (2, 3), (3, 0)], [1, 2, 1, 2]


@pytest.mark.parametrize(
    ("cover", "y", "true"),
    [
        ([0, 0, 2, 2], [0.5, 0.5, 0.5, 0.5], True),
        ([3, 1, 1, 3], [0.5, 0.5, 0.5, 0.5], False),  # used edges are slack
        ([3, 1, 1, 3], [1, 1, 1, 1], False),  # the duals are infeasible
        ([0, 0, 2, 2], [0.5, 0.5, 0.5, 0.5 + 1e-12], False),
        ([0, 0, 0, 0], [0.5, 0.5, 0.5, 0.5], False),  # an edge that is not at its vertex
        ([0, 0, 2, -1], [0.5, 0.5, 0.5, 0.5], False),
        ([0, 0, 1, 2], [0, 1, 1, 0], False),  # tight and feasible, but vertex 1 is overfilled
        ([0, 0, 2, 2], [0.5, 0.5, np.nan, 0.5], False),
        ([3, 1, 1, 3], [2**60, -(2**60), 2**60, -(2**60)], False),
        ([0, 0, 2, 2], [2**40, 1 - 2**40, 2**40, 1 - 2**40], True),  # large, but exact
    ],
)
def test_fractional_certificate(cover, y, true):
    assert _core.certifies(*SQUARE, True, cover, y, [], [], [], []) == true


PRISM = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)]


@pytest.mark.parametrize(
    ("rungs", "cover", "y", "z", "true"),
    [
        (4, [6, 1, 1, 6, 4, 4], 2, 4, True),
        (4, [6, 1, 1, 6, 4, 4], 2, 3, False),
        (4, [6, 7, 8, 6, 7, 8], 2, 4, False),  # all tight, but the sets are not filled
        (-4, [6, 1, 1, 6, 4, 4], -2, -4, False),  # all tight, but the sets' values are negative
        (4, [0, 1, 2, 3, 4, 5], 0, 0, False),  # half-occupied triangles
    ],
)
def test_matching_certificate(rungs, cover, y, z, true):
    weights, sets = [0] * 6 + [rungs] * 3, ([0, 0, 0, 1, 1, 1], [-1, -1], [z, z])
    assert _core.certifies(PRISM, weights, False, cover, [y] * 6, *sets, []) == true


STAR = [(0, 1), (0, 2), (0, 3)], [1, 2, 3]
PATH = [(0, 1), (1, 2), (2, 3)], [4, 1, 4]


@pytest.mark.parametrize(
    ("graph", "cover", "y", "barrier", "true"),
    [
        (STAR, [0, 0, -1, -1], [0, 1, 2, 2], [0], True),
        (STAR, [0, 0, -1, -1], [0, 1, 2, 2], [], False),  # the size is not proved
        (STAR, [1, -1, 1, -1], [0, 1, 2, 2], [0], False),  # vertex 1 is not among the highest
        (PATH, [-1, 1, 1, -1], [2, 0.5, 0.5, 2], [1], False),  # the cheapest of too small a size
        (PATH, [-1, 1, 1, -1], [2, 0.5, 0.5, 2], [1, 2], False),
    ],
)
def test_certificate_of_an_imperfect_matching(graph, cover, y, barrier, true):
    assert _core.certifies(*graph, False, cover, y, [], [], [], barrier) == true


def test_zero_weights_on_a_bipartite_graph_need_no_lemon():
    edges = rm.random_regular_graph(3, 40, bipartite=True)
    totals, fallbacks = _core.solve_batch("ap", 40, edges, np.zeros((32, len(edges))), "auto", 1)
    assert (totals.any(), fallbacks) == (False, 0)
