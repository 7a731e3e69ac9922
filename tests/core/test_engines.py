"""The fast engine against LEMON, and the certificate that guards it."""

import numpy as np
import pytest
import rrgmatch as rm
from matching_oracles import WEIGHTS
from rrgmatch import _core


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


@pytest.mark.parametrize("kind", ["exponential", "ties", "signed"])
@pytest.mark.parametrize("problem", ["mp", "fmp"])
def test_the_fast_engine_needs_no_fallback(problem, kind):
    """LEMON would hide a broken search. Triangles at every vertex make blossoms nest and reopen."""
    rng = np.random.default_rng(7)
    corners = np.argsort(rm.random_regular_graph(3, 60).ravel(), kind="stable").reshape(60, 3)
    edges = np.vstack(
        [np.arange(180).reshape(90, 2), corners[:, :2], corners[:, 1:], corners[:, ::2]]
    )
    weights = WEIGHTS[kind](rng, (320, len(edges)))
    weights[:, :90] += 1
    totals, fallbacks = _core.solve_batch(problem, 180, edges, weights, "auto", 1)
    assert fallbacks == 0
    reference = rm.solve_batch(edges, weights, problem, engine="lemon")
    np.testing.assert_allclose(totals, reference, rtol=1e-13, atol=1e-13)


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
    ],
)
def test_fractional_certificate(cover, y, true):
    assert _core.certifies(*SQUARE, cover, y, [], []) == true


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
    parent, value = [6, 6, 6, 7, 7, 7, -1, -1], [0] * 6 + [z, z]
    assert _core.certifies(PRISM, [0] * 6 + [rungs] * 3, cover, [y] * 6, parent, value) == true


def test_zero_weights_on_a_bipartite_graph_need_no_lemon():
    edges = rm.random_regular_graph(3, 40, bipartite=True)
    totals, fallbacks = _core.solve_batch("ap", 40, edges, np.zeros((32, len(edges))), "auto", 1)
    assert (totals.any(), fallbacks) == (False, 0)
