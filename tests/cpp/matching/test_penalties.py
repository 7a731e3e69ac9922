"""Matchings in which each vertex may pay for a self-loop."""

import numpy as np
import pytest
import rrgmatch as rm
from matching_oracles import WEIGHTS
from rrgmatch import _core


def with_loops(n, edges):
    return np.vstack([edges, np.repeat(np.arange(n), 2).reshape(-1, 2)])


def on_two_copies(n, edges, weights):
    """Join each vertex to its copy by twice its penalty: a perfect matching then costs double."""
    rungs = np.column_stack([np.arange(n), n + np.arange(n)])
    own, penalties = weights[:, : len(edges)], weights[:, len(edges) :]
    doubled = np.vstack([edges, edges + n, rungs]), np.hstack([own, own, 2 * penalties])
    return _core.solve_batch("mp", 2 * n, *doubled, "lemon", 1)[0] / 2


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize(("z", "n"), [("gnp(2)", 9), ("gnp(4)", 31), (3, 60), (4, 15), (50, 51)])
def test_both_engines_agree_with_a_perfect_matching_of_two_copies(z, n, kind):
    rng, edges = np.random.default_rng(3), rm.random_graph(z, n)
    weights = WEIGHTS[kind](rng, (8 if z == 50 else 40, len(edges) + n))
    weights[::2, len(edges) :] = weights[::2, -1:]  # half the draws have one penalty for all
    weights[::3, len(edges) :] *= 40
    expected, graph = on_two_copies(n, edges, weights), with_loops(n, edges)
    for engine, draws in ("lemon", slice(None)), ("auto", slice(None)), ("auto", slice(5)):
        totals, fallbacks = _core.solve_batch("mp", n, graph, weights[draws], engine, 1)
        np.testing.assert_allclose(totals, expected[draws], rtol=1e-13, atol=1e-12)
        assert fallbacks == 0


def test_the_certificate_counts_no_self_loop_as_inside_an_odd_set():
    """On a triangle of weight 2 with penalties 3, one pair and one penalty are best."""
    edges, weights = with_loops(3, [(0, 1), (1, 2), (0, 2)]), [2.0, 2, 2, 3, 3, 3]
    dual = ([3.0, 3, 3], [0, 0, 0], [-1], [4.0], [])
    assert _core.certifies(edges, weights, False, [0, 0, 5], *dual)
    assert not _core.certifies(edges, weights, False, [3, 4, 5], *dual)
    assert not _core.certifies(edges, weights, False, [0, 0, -1], *dual)


def test_self_loops_at_only_some_vertices_are_refused():
    with pytest.raises(ValueError, match="one for each vertex"):
        _core.solve("mp", 3, [(0, 1), (1, 2), (2, 2)], [1.0, 1, 1], "auto")
