"""Tie densities, the constant υ_z and the predicted expansion, each against another route."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import rrgmatch as rm
from rrgmatch import theory
from rrgmatch.analysis.results import Results
from rrgmatch.model.laws import LAWS, Law
from rrgmatch.model.problems import get_problem
from rrgmatch.theory import finite_size
from scipy.integrate import trapezoid
from scipy.special import ndtr

PUBLISHED = Path(__file__).parents[2] / "published"


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("z", [3, 4, 15, math.inf])
def test_ties_give_the_slope_of_the_top_eigenvalue(z, law):
    ratio = 2 * theory.two_way_ties(z, law).value / theory.three_way_ties(z, law).value
    length = 10**12 + 1
    assert length**2 * theory.cycle_term("mp", z, length, law).value == pytest.approx(ratio, 1e-8)


@pytest.mark.parametrize("z", [3, 6])
def test_two_way_ties_are_edges_on_the_verge_of_being_occupied(z):
    """J2 = z E ρ(h + h′), which for uniform weights is 2 P(0 < h + h′ < z/2)."""
    h = np.linspace(-12, 12, 24001)
    inside = np.subtract(*(theory.field_tail("mp", z, end - h, "uniform") for end in (0, z / 2)))
    expected = 2 * trapezoid(theory.field_density("mp", z, h, "uniform") * inside, h)
    assert theory.two_way_ties(z, "uniform").value == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("law", LAWS)
def test_infinite_z(law):
    for found, known in (
        (theory.two_way_ties(math.inf, law), 1),
        (theory.three_way_ties(math.inf, law), 4 / 3),
        (theory.upsilon("ap", math.inf, law), -1),
    ):
        assert abs(found.value - known) <= found.error < 1e-9


def test_assignment_at_infinite_z_is_parisis_formula():
    predicted, n = rm.expansion("ap", math.inf), 1000
    assert predicted(n).value == pytest.approx(theory.complete_graph_cost("ap", n).value, abs=2e-6)


def test_gap_is_matching_less_fractional():
    whole, relaxed, gap = (rm.expansion(problem, 4, "uniform") for problem in ("mp", "FMP", "gap"))
    assert list(gap) == [0, 1, 1.5] and relaxed[1.5] == rm.Estimate(0, 0)
    for power, term in gap.items():
        assert term.value == pytest.approx(whole[power].value - relaxed[power].value, abs=1e-12)


def test_error_of_the_constant_reaches_the_prediction(monkeypatch):
    monkeypatch.setattr(finite_size, "cutoff_constant", lambda: rm.Estimate(2, 0.1))
    matching = rm.expansion("mp", math.inf)
    assert matching[1.5].value == pytest.approx(-math.sqrt(3))
    assert matching[1.5].error == pytest.approx(math.sqrt(3) / 20)
    assert matching(10**5).error == pytest.approx(math.sqrt(3) / 20 / 10**7.5, rel=0.15)
    assert matching(math.inf) == matching[0]


@pytest.mark.parametrize("problem", ["mp", "ap", "gap"])
def test_prediction_against_simulation(problem):
    predicted, n = rm.expansion(problem, 4, "uniform"), 256
    sampled = rm.average_cost(problem, 4, n, samples=4000, law="uniform")
    unknown = predicted(n).error
    assert abs(sampled.value - predicted(n).value) < 4 * sampled.error + unknown
    assert 4 * sampled.error + unknown < abs(predicted[1].value) / n / 3


@pytest.mark.parametrize(("z", "known"), [(3, -5.66529), (4, -3.86257), (math.inf, -2)])
def test_fractional_coefficient_of_the_square(z, known):
    """The first two are from a separate program. On the complete graph Ω is 8 and J2 is 1."""
    c = rm.expansion("fmp", z)[2]
    assert c.value == pytest.approx(known, abs=1e-5) and 0.01 < c.error / abs(known) < 0.07


def test_fractional_term_changes_sign_with_parity():
    predicted = rm.expansion("fmp", 4, "uniform")
    for n, sign in ((20, 1), (21, -1)):
        sampled = rm.average_cost("fmp", 4, n, 3000, law="uniform")
        assert abs(sampled.value - predicted(n).value) < predicted(n).error
        term = predicted(n).value - predicted[0].value - predicted[1].value / n
        assert term == pytest.approx(sign * predicted[2].value / n**2)
        assert abs(term) > 2 * predicted(n).error
    assert predicted(np.nextafter(21, 0)).value == pytest.approx(predicted(21).value)
    between = predicted(20.9)
    assert abs(between.value - predicted(21).value) < between.error


def test_error_covers_the_published_costs_and_is_not_much_wider():
    table = pd.concat(Results(folder).table("estimates") for folder in PUBLISHED.iterdir())
    table = table.query("part == 'finite_size' and law == 'exponential' and z <= 4 and n >= 10")
    table = table[table["penalty"].isna()]
    assert table.groupby(["problem", "ensemble"]).ngroups >= 9
    for (problem, z), series in table.groupby(["problem", "ensemble"]):
        predicted = rm.expansion(problem, z)(series.n)
        miss = abs(series.value.to_numpy() - predicted.value)
        assert (miss < predicted.error + 4 * series.error).all()
        largest = (miss * (series.n >= 16)).argmax()
        assert predicted.error[largest] < (10 if z in ("z3", "z4") else 40) * miss[largest]


@pytest.mark.parametrize(("problem", "z", "n"), [("ap", 15, 30), ("lmp", 16, 17)])
def test_error_covers_the_complete_graph(problem, z, n):
    predicted = rm.expansion(problem, z)(n)
    miss = abs(theory.complete_graph_cost(problem, n).value - predicted.value)
    assert miss < predicted.error < 5 * miss


def two_peaks(share, distance):
    def cdf(x):
        return share * ndtr(x) + (1 - share) * ndtr(x - distance)

    return Law("two peaks", math.inf, cdf, None, lower=-math.inf)


@pytest.mark.parametrize(
    ("problem", "z", "law", "penalty", "n"),
    [
        ("fmp", 4, two_peaks(0.5, 16), None, 16),  # long cycles hold much of a
        ("fmp", 3, two_peaks(0.9, 40), None, 16),  # rare dear edges
        ("lmp", 4, "uniform(1)", None, 17),  # rare self-loops
        ("mp", 4, "exponential", 3, 17),  # a vertex is left over
        ("fmp", "gnp(3)", "exponential", 1, 10),
        ("fmp", {1: 0.5, 2: 0.3, 8: 0.2}, "exponential", 1, 54),  # hubs
    ],
)
def test_error_covers_awkward_cases(problem, z, law, penalty, n):
    predicted = rm.expansion(problem, z, law, penalty=penalty)(n)
    sampled = rm.average_cost(problem, z, n, 3000, law=law, penalty=penalty)
    miss = abs(sampled.value - predicted.value)
    assert 4 * sampled.error < miss < predicted.error < 10 * miss


def test_array_of_sizes():
    predicted, sizes = rm.expansion("fmp", 4), np.array([[16, 17], [1e9, math.inf]])
    costs, each = predicted(sizes), [predicted(n) for n in sizes.flat]
    assert costs.value.ravel().tolist() == [cost.value for cost in each]
    assert costs.error.ravel().tolist() == [cost.error for cost in each]
    assert costs[0, 1] == each[1] and str(costs[0]) == f"[{each[0]} {each[1]}]"
    assert (costs * sizes[0]).error[0, 1] == pytest.approx(17 * each[1].error)
    assert isinstance(costs.sum(), rm.Estimate) and predicted([]).error.shape == (0,)


@pytest.mark.parametrize(
    ("arguments", "n", "cause"),
    [
        (("fmp", 3), 63, "zN must be even"),
        (("mp", 4), 63, "N must be even"),
        (("ap", 15), 28, "z ≤ N/2"),
        (("fmp", 4), 8, "below N = 10"),
        (("lmp", {1: 0.5, 5: 0.5}), 10, "barely fit"),
        (("lmp", "gnm(3)"), 63, "no whole number of edges"),
    ],
)
def test_a_size_with_no_honest_error_says_why(arguments, n, cause):
    predicted = rm.expansion(*arguments)
    with pytest.warns(UserWarning, match=cause):
        costs = predicted([n, 64])
    assert costs.error[0] == math.inf > costs.error[1]
    assert costs.value[0] == pytest.approx(sum(c.value / n**k for k, c in predicted.items()))


def test_a_great_penalty_on_an_irregular_graph_has_no_error_bar():
    """Three vertices of degree 2 now and then share their neighbours, and one must pay."""
    with pytest.warns(UserWarning, match="stay alone"):
        assert rm.expansion("fmp", {2: 0.5, 4: 0.5}, penalty=100)(64).error == math.inf


def test_a_penalty_leaves_only_the_first_correction():
    """The values are from a separate program."""
    matching = rm.expansion("mp", 3, penalty=1)
    assert [term.value for term in matching.values()] == pytest.approx([0.684092, 0.1076038, 0])
    fractional = rm.expansion(get_problem("fmp", penalty=1), 3)
    assert fractional[1].value == pytest.approx(0.0241861, abs=1e-6) and 2 not in fractional


@pytest.mark.parametrize("problem", ["fmp", "lmp"])
def test_half_occupied_triangles_against_their_definition(problem):
    """A triangle is half occupied if no vertex can leave for less than its share of the weights."""
    rng, z, shape = np.random.default_rng(1), 3, (3, 10**6)
    x = np.linspace(-12, 12, 24001)
    fields = np.interp(rng.random(shape), 1 - theory.field_tail(problem, z, x, "uniform"), x)
    w, branch, loop = rng.uniform(0, z / 2, (3, *shape))
    leaving = np.minimum(branch - fields, loop if problem == "lmp" else np.inf)
    half = (z - 1) ** 3 / 6 * (leaving > w.sum(axis=0) / 2 - w).all(axis=0)
    exact = theory.half_cycle_count(z, 3, "uniform", problem=problem).value
    assert abs(half.mean() - exact) < 4 * half.std() / 1000 < 0.02 * exact


def test_long_half_occupied_cycles():
    length = 10**15 + 1
    assert length * theory.half_cycle_count(3, length).value == pytest.approx(1)
    assert theory.half_cycle_count(3, 1001, problem="lmp").value < 1e-30
    assert theory.half_cycle_count(3, 4).value == 0


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rm.expansion("tsp", 3), "gap"),
        (lambda: rm.expansion("gap", 2), "z must be at least 3"),
        (lambda: rm.expansion("fmp", 3)(0), "n must be"),
        (lambda: rm.expansion("fmp", 3)(math.nan), "n must be"),
        (lambda: rm.expansion("fmp", 3)([16, "32"]), "n must be"),
        (lambda: rm.expansion("mp", "gnp(3)"), "no penalty"),
        (lambda: rm.expansion("ap", 3, penalty=1), "assignment"),
        (lambda: theory.upsilon("mp", 2.5), "z must be a whole"),
        (lambda: theory.half_cycle_count(3, 3, problem="mp"), "only fmp and lmp"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
