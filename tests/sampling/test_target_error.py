"""`average_cost(..., error=)`, and the rounds behind it."""

import math

import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch import theory
from rrgmatch.sampling.rounds import WEIGHTS, Term, sample_in_rounds


def skewed(rng, scale=1.0, portion=1.0):
    """A term of mean `scale`, with skewness 2.8, and so few samples that a stopping bias shows."""

    def sample(count, _name):
        draws = scale * rng.chisquare(1, count)
        return draws.mean(), count * draws.var()

    return Term(sample, portion, seconds=1e-6, least=8, trial=16)


def test_stopping_leaves_no_bias():
    """To average all the samples alike would give a mean that is too low by 0.2 errors."""
    rng, error = np.random.default_rng(1), 0.2
    values = [sample_in_rounds([skewed(rng)], error**2)[0] for _ in range(2000)]
    assert sum(WEIGHTS) == 1
    assert abs(np.mean(values) - 1) < 3.5 * np.std(values) / math.sqrt(len(values))


def test_the_error_of_a_sum_is_reached_and_honest():
    rng, error = np.random.default_rng(2), 0.05
    terms = [skewed(rng), skewed(rng, scale=-3.0, portion=4.0)]
    values, variances = np.array([sample_in_rounds(terms, error**2) for _ in range(400)]).T
    assert np.sqrt(variances) == pytest.approx(error, rel=0.1)
    assert np.sqrt(np.mean((values + 2) ** 2)) == pytest.approx(error, rel=0.12)


@pytest.mark.parametrize(
    ("problem", "z", "n", "method", "error"),
    [
        ("ap", 4, 8, "multilevel", 2e-4),
        ("ap", 30, 60, "multilevel", 1e-3),  # dense enough to sweep only its cheap edges
        ("lmp", 6, 7, "multilevel", 2e-4),
        ("lmp", 6, 7, "paper", 1e-3),
        ("ap", 4, 8, "plain", 2e-3),
    ],
)
def test_the_error_is_reached_at_the_exact_value(problem, z, n, method, error):
    found = rm.average_cost(problem, z, n, method=method, error=error)
    assert found.error == pytest.approx(error, rel=0.2)
    assert abs(found.value - theory.complete_graph_cost(problem, n).value) < 4 * error


@pytest.mark.parametrize(
    ("problem", "method", "law", "error"),
    [
        ("gap", "multilevel", "exponential", 5e-4),
        ("gap", "paper", "uniform", 5e-4),
        ("mp", "multilevel", "norm(-5, 1000)", 1.0),
        ("fmp", "paper", "gamma(2)", 3e-3),
    ],
)
def test_it_agrees_with_a_fixed_number_of_samples(problem, method, law, error):
    found = rm.average_cost(problem, 3, 24, method=method, law=law, error=error)
    fixed = rm.average_cost(problem, 3, 24, 4000, law=law)
    assert found.error == pytest.approx(error, rel=0.2)
    assert abs(found.value - fixed.value) < 4 * math.hypot(error, fixed.error)


@pytest.mark.statistics
def test_rare_dear_graphs_do_not_spoil_a_short_run():
    """A cubic graph with a bridge must take that edge. A short trial would often see none."""
    errors = [rm.average_cost("mp", 3, 16, error=5e-4, seed=seed).error for seed in range(40)]
    assert errors == pytest.approx([5e-4] * 40, rel=0.1)


def test_threads_and_engine_leave_the_result_alone():
    first = rm.average_cost("mp", 3, 40, error=1e-3)
    assert first == rm.average_cost("mp", 3, 40, error=1e-3, threads=3, engine="lemon")
    assert first != rm.average_cost("mp", 3, 40, error=1e-3, seed=2)


def test_the_shortest_run_may_beat_the_error():
    assert 0 < rm.average_cost("fmp", 3, 200, error=1e300).error < 0.01


@pytest.mark.parametrize("error", [0, -1e-3, math.nan, math.inf, "1e-3", True])
def test_an_error_that_is_no_positive_number_is_refused(error):
    with pytest.raises(ValueError, match="error must be a positive number"):
        rm.average_cost("mp", 3, 16, error=error)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"n": 16, "error": 1e-3, "samples": 10_000}, "not both"),
        ({"n": 16, "error": 1e-10}, "years"),
        ({"n": 16, "error": 1e-300, "method": "plain"}, "years"),
        ({"n": 10**7, "error": 1e-10}, "years"),  # its pilot alone would take many minutes
        ({"n": 16, "error": 1e-20, "law": "gamma(2)"}, "accuracy"),
    ],
)
def test_an_impossible_request_is_refused(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        rm.average_cost("mp", 3, **arguments)
