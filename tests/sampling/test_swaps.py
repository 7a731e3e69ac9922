"""Edge swaps: the counts against networkx, the estimator against plain solves and theory."""

import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch import _core, theory
from rrgmatch.model.estimate import Estimate
from rrgmatch.sampling.swaps import extrapolate, sample_swaps


def count_cycles(edges, longest):
    found = Counter(map(len, nx.simple_cycles(nx.Graph(edges), longest)))
    return np.array([found[length] for length in range(longest + 1)])


@pytest.mark.parametrize(("z", "n"), [(3, 8), (3, 20), (4, 9), (5, 10)])
def test_incremental_counts_equal_full_counts(z, n):
    trace = _core.trace_swaps(z, n, 150, 1)[:15]
    assert len(trace) == 15
    counts = [count_cycles(edges, len(gain) - 1) for edges, gain in trace]
    assert np.diff(counts, axis=0).tolist() == [gain for _, gain in trace[1:]]


def plain_triangle_term(problem, n, steps):
    """The same definition with full counts, LEMON, and no control variate."""
    rng, changes = np.random.default_rng(1), []
    graphs = [edges for edges, _ in _core.trace_swaps(3, n, steps, 2)]
    triangles = [sum(nx.triangles(nx.Graph(edges)).values()) // 3 for edges in graphs]
    for (old, new), gain in zip(itertools.pairwise(graphs), np.diff(triangles), strict=True):
        if abs(gain) == 1:
            weights = rng.exponential(1.5, (24, len(old)))
            first, second = (
                rm.solve_batch(
                    sorted(edges, key=lambda e: (e in old and e in new, e)),
                    weights,
                    problem,
                    engine="lemon",
                )
                for edges in (old, new)
            )
            changes.append(gain * np.mean(second - first))
    return Estimate(8 / 3 * np.mean(changes), 8 / 3 * np.std(changes) / np.sqrt(len(changes)))


def test_a_small_graph_agrees_with_plain_solves():
    plain = plain_triangle_term("fmp", 16, 3000)
    fast = sample_swaps("fmp", 3, 16, 3, 50_000).estimate("cycle_term")
    assert abs(fast.value - plain.value) < 4 * np.hypot(fast.error, plain.error) < 0.1


@pytest.mark.parametrize(
    ("problem", "length", "law", "widest"),
    [
        ("mp", 3, "exponential", 0.05),
        ("mp", 5, "uniform", 0.04),
        ("lmp", 3, "exponential", 0.01),
    ],
)
@pytest.mark.statistics
def test_the_limit_agrees_with_the_operator_formula(problem, length, law, widest):
    term = rm.cycle_term(problem, 3, length, "swaps", samples=15_000, law=law)
    assert term.error < widest
    assert abs(term.value - theory.cycle_term(problem, 3, length, law).value) < 4 * term.error


@pytest.mark.parametrize(("problem", "law"), [("mp", "exponential"), ("lmp", "norm(1, 0.5)")])
@pytest.mark.statistics
def test_a_penalty_agrees_with_the_operator_formula(problem, law):
    term = sample_swaps(problem, 3, 64, 3, 20_000, law=law, penalty=0.8).estimate("cycle_term")
    exact = theory.cycle_term(problem, 3, 3, law, penalty=0.8).value
    assert abs(term.value - exact) < 4 * term.error < 0.5 * exact


@pytest.mark.statistics
def test_errors_match_the_scatter_between_seeds():
    terms = [sample_swaps("mp", 3, 16, 3, 1024, seed=s).estimate("cycle_term") for s in range(150)]
    values, errors = np.array([(term.value, term.error) for term in terms]).T
    assert 0.85 < np.std((values - values.mean()) / errors) < 1.25


def test_a_bipartite_graph_has_even_cycles_only():
    assert rm.cycle_term("ap", 3, 3, "swaps") == Estimate(0, 0)
    assert sample_swaps("ap", 3, 32, 4, 1024).estimate("cycle_term").error > 0


def test_extrapolation_finds_the_intercept_and_widens_a_bad_fit():
    sizes = [16, 32, 64, 128]
    parabola = extrapolate(sizes, [Estimate(1 + 8 / n - 50 / n**2, 0.01) for n in sizes])
    assert parabola.value == pytest.approx(1)
    bent = extrapolate(sizes, [Estimate(1 + 1e5 / n**3, 0.01) for n in sizes])
    assert bent.error > 5 * parabola.error
    line = extrapolate([32, 64], [Estimate(1 + 8 / n, 0.01) for n in (32, 64)])
    assert (line.value, line.error) == pytest.approx((1, 0.01 * np.sqrt(5)))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rm.cycle_term("mp", "gnp(3)", 3, "swaps", penalty=1), "where degrees differ"),
        (lambda: sample_swaps("ap", 3, 32, 4, penalty=1), "with no penalty"),
        (lambda: sample_swaps("mp", 3, 8, 3), "N must be at least"),
        (lambda: sample_swaps("mp", 6, 64, 5), "N must be at least"),
        (lambda: sample_swaps("mp", 4, 33, 3), "N must be even"),
        (lambda: sample_swaps("fmp", 3, 33, 3), "zN must be even"),
        (lambda: sample_swaps("mp", 3, 32, 15), "length must be at most"),
        (lambda: sample_swaps("mp", 3, 32, 3, 0), "samples must be at least"),
        (lambda: extrapolate([32, 32], [Estimate(1, 1)] * 2), "2 different sizes"),
        (lambda: extrapolate([32], [Estimate(1, 1)]), "at least 2"),
        (lambda: extrapolate([32, 64], [Estimate(1, 1), Estimate(1, 0)]), "positive errors"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
