"""The cost's variance and the chosen edges at N = ∞, against exact limits and single solves."""

import math

import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch import theory
from rrgmatch.model.problems import get_problem
from scipy import stats
from scipy.integrate import quad
from scipy.special import zeta


def test_variance_at_infinite_z_is_wastlunds():
    found = theory.scaled_cost_variance("ap", math.inf)
    assert abs(found.value - 2 * (zeta(2) - zeta(3))) < found.error < 1e-9


@pytest.mark.parametrize(("z", "known"), [(3, 0.932829), (4, 0.910222)])
def test_variance_against_a_separate_program(z, known):
    assert theory.scaled_cost_variance("mp", z).value == pytest.approx(known, abs=1e-6)


def test_variance_when_every_vertex_takes_its_self_loop():
    """The cost is then twice the mean of N weights, each of standard deviation z/2."""
    found = theory.scaled_cost_variance("lmp", 3, "expon(-100)")
    assert abs(found.value - 4 * 1.5**2) < found.error < 1e-8


@pytest.mark.parametrize(("problem", "law"), [("fmp", "gamma(2)"), ("lmp", "uniform")])
def test_variance_against_simulation(problem, law):
    n, exact = 200, theory.scaled_cost_variance(problem, 3, law).value
    sampled = rm.cost_variance(problem, 3, n, samples=12_000, law=law)
    assert abs(n * sampled.value - exact) < 4 * n * sampled.error < 0.06 * exact


def test_aldous_laws():
    for k in (1, 2, 3, 8):
        found = theory.rank_probability("mp", math.inf, k, "uniform")
        assert abs(found.value - 2.0**-k) < found.error < 1e-5
    w = np.linspace(0.01, 12, 50)
    tail = np.exp(-2 * w)
    density = 2 * tail * (tail - 1 + 2 * w) / (1 - tail) ** 2
    assert theory.chosen_weight_density("mp", math.inf, w) == pytest.approx(density, abs=1e-8)


@pytest.mark.parametrize(("problem", "law"), [("ap", "norm(1,3)"), ("lmp", "uniform(-0.5,2)")])
def test_chosen_edges_add_up_to_the_cost(problem, law):
    """The density gives the distribution, its mean the cost, and the ranks the same total."""
    loops, loop_cost = (
        call(3, law).value * (problem == "lmp")
        for call in (theory.self_loop_probability, theory.self_loop_cost)
    )

    def moment(power, end):
        def integrand(w):
            return w**power * theory.chosen_weight_density(problem, 3, w, law)

        return quad(integrand, -40, end, points=[-0.75, 2.25])[0]

    found = theory.chosen_weight_distribution(problem, 3, [-math.inf, 1, math.inf], law)
    assert found == pytest.approx([0, moment(0, 1), 1 - loops], abs=1e-7)
    cost = theory.cavity_cost(problem, 3, law).value
    assert moment(1, 60) + 2 * loop_cost == pytest.approx(cost, abs=1e-7)
    ranks = [theory.rank_probability(problem, 3, k, law) for k in (1, 2, 3, 4)]
    assert abs(sum(r.value for r in ranks) + loops - 1) < sum(r.error for r in ranks) < 1e-4


@pytest.mark.parametrize(
    ("problem", "z", "law"), [("mp", 3, stats.gamma(2)), ("lmp", 4, stats.uniform(0.25))]
)
def test_chosen_edges_against_single_solves(problem, z, law):
    n, rng, marks = 5000, np.random.default_rng(1), law.ppf([0.1, 0.3, 0.6]) * z / 2
    seen = []
    for _ in range(24):
        edges = rm.random_regular_graph(z, n, rng)
        w = law.rvs(len(edges), random_state=rng) * z / 2
        own = law.rvs(n, random_state=rng) * z / 2 if problem == "lmp" else None
        taken = rm.solve(edges, w, problem, vertex_weights=own).occupation
        by_rank = np.lexsort((np.repeat(w, 2), edges.ravel())).reshape(n, z) // 2
        seen.append([*taken[by_rank].mean(axis=0), *(2 / n * taken @ (w[:, None] <= marks))])
    exact = [theory.rank_probability(problem, z, k + 1, law).value for k in range(z)]
    exact += list(theory.chosen_weight_distribution(problem, z, marks, law))
    assert (abs(np.mean(seen, axis=0) - exact) < 4 * stats.sem(seen)).all()
    assert stats.sem(seen).max() < 0.003


@pytest.mark.parametrize(
    ("name", "more"),
    [
        ("scaled_cost_variance", {}),
        ("rank_probability", {"k": 1}),
        ("chosen_weight_density", {"w": 1}),
        ("chosen_weight_distribution", {"w": 1}),
    ],
)
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"z": "gnp(3)"}, "regular graphs only"),
        ({"penalty": 1}, "penalty"),
        ({"problem": get_problem("mp", penalty=0)}, "penalty"),
        ({"law": "poisson(2)"}, "atom"),
        ({"problem": "gap"}, "problem must be"),
    ],
)
def test_a_formula_that_does_not_apply_says_so(name, more, arguments, cause):
    with pytest.raises(ValueError, match=cause):
        getattr(theory, name)(**{"problem": "mp", "z": 3} | arguments | more)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: theory.scaled_cost_variance("mp", 3, "pareto(2)"), "variance is infinite"),
        (lambda: theory.rank_probability("mp", 3, 0), "k must be at least 1"),
        (lambda: theory.chosen_weight_density("mp", 3, [math.nan]), "NaN"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
