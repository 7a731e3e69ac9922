"""Cycle terms from a population: the recursion against enumeration, the mean against theory."""

import itertools

import numpy as np
import pytest
from rrgmatch import _core, theory
from rrgmatch.model.estimate import Estimate
from rrgmatch.sampling.cycles import sample_cycle


def cheapest_cover(outside, edges):
    """Each vertex takes one of the edges (u, v, weight) or pays its outside field."""
    costs = []
    for count in range(len(outside) // 2 + 1):
        for chosen in itertools.combinations(edges, count):
            ends = [v for edge in chosen for v in edge[:2]]
            if len(set(ends)) == len(ends):
                free = sum(field for v, field in enumerate(outside) if v not in ends)
                costs.append(free + sum(edge[2] for edge in chosen))
    return min(costs)


def chain_cost(field, weight, outside):
    return cheapest_cover([field, *outside], [(i, i + 1, w) for i, w in enumerate(weight)])


@pytest.mark.parametrize("fractional", [False, True])
@pytest.mark.parametrize("length", range(3, 9))
def test_the_shifts_round_a_cycle_add_up_to_cycle_minus_chain(length, fractional):
    rng = np.random.default_rng(length)
    coupled = 0
    for _ in range(40):
        # Eighths are exact in single precision, and make ties.
        weight, outside = rng.integers(0, 12, length) / 8, rng.integers(-1, 30, length) / 8
        expected = cheapest_cover(outside, [((i - 1) % length, i, w) for i, w in enumerate(weight)])
        if fractional:
            expected = min(expected, weight.sum() / 2)
        found = 0
        for turn in range(length):
            w, g, h = np.roll(weight, turn), np.roll(outside, turn), rng.integers(-9, 9) / 8
            expected -= chain_cost(h, w, g) - chain_cost(h, w[:-1], g[:-1])
            found += _core.cycle_shift(w, g, h, fractional)
        assert found == pytest.approx(expected, abs=1e-5)
        coupled += expected != 0
    assert coupled >= 10


@pytest.mark.parametrize(
    ("problem", "z", "length", "law", "widest"),
    [
        ("mp", 3, 3, "exponential", 2e-3),
        ("mp", 3, 15, "exponential", 3e-3),
        ("mp", 4, 9, "uniform", 3e-3),
        ("mp", 10, 5, "exponential", 4e-3),
        ("fmp", 3, 3, "exponential", 2e-3),
        ("fmp", 3, 4, "uniform", 2e-3),
        ("ap", 3, 4, "exponential", 5e-3),
        ("lmp", 3, 3, "uniform", 2e-4),
        ("lmp", 3, 8, "exponential", 2e-4),
        ("lmp", 5, 4, "exponential", 1e-3),
    ],
)
@pytest.mark.statistics
def test_terms_agree_with_the_operator_formula(problem, z, length, law, widest):
    term = sample_cycle(problem, z, length, 25_000, 200, law=law).estimate("cycle_term")
    assert term.error < widest
    assert abs(term.value - theory.cycle_term(problem, z, length, law).value) < 4 * term.error


@pytest.mark.parametrize(
    ("problem", "z", "length", "penalty"),
    [
        ("mp", "gnp(3)", 3, 1),
        ("mp", 3, 5, 1.5),
        ("fmp", {1: 0.25, 3: 0.5, 4: 0.25}, 4, 1),
        ("lmp", "gnm(2)", 3, None),
    ],
    ids=str,
)
@pytest.mark.statistics
def test_other_ensembles_and_penalties_agree_with_the_formula(problem, z, length, penalty):
    term = sample_cycle(problem, z, length, 20_000, 150, penalty=penalty).estimate("cycle_term")
    exact = theory.cycle_term(problem, z, length, penalty=penalty).value
    assert abs(term.value - exact) < 4 * term.error < 0.1 * abs(exact)


def test_the_assignment_problem_has_twice_the_even_cycles_and_no_odd_ones():
    even = sample_cycle("ap", 3, 4, 100_000, 300).estimate("cycle_term")
    exact = theory.cycle_term("mp", 3, 4).value
    assert abs(even.value - 2 * exact) < 3.5 * even.error < abs(even.value - exact)
    assert sample_cycle("ap", 3, 5).estimate("cycle_term") == Estimate(0, 0)


@pytest.mark.statistics
def test_errors_are_honest():
    exact = theory.cycle_term("mp", 3, 5).value
    terms = [
        sample_cycle("mp", 3, 5, 10_000, 100, seed=s).estimate("cycle_term") for s in range(160)
    ]
    pulls = [(term.value - exact) / term.error for term in terms]
    assert abs(np.mean(pulls)) < 0.3
    assert 0.8 < np.std(pulls) < 1.35


@pytest.mark.parametrize(
    ("z", "length", "cause"),
    [(3, 2, "length must be at least"), (3, 99, "length must be at most"), (99, 3, "z must be")],
)
def test_bad_arguments_are_named(z, length, cause):
    with pytest.raises(ValueError, match=cause):
        sample_cycle("mp", z, length)
