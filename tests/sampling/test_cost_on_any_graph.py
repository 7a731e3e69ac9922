"""The average cost on other ensembles, on the user's own graph, and with a penalty."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch.model.point import Point
from rrgmatch.model.problems import MATCHING
from rrgmatch.sampling.controls import control_means
from rrgmatch.sampling.cost import METHODS, cost_estimator, variance_of_sample
from rrgmatch.sampling.task import checked_point, core_task
from scipy import stats

LEAVES_AND_FORKS = "degrees(1: 0.25, 3: 0.75)"
PAIRS = np.array(list(itertools.combinations(range(4), 2)))


def assert_agree(a, b):
    assert abs(a.value - b.value) < 4 * np.hypot(a.error, b.error), f"{a} against {b}"


def star(leaves):
    return np.column_stack([np.zeros(leaves, dtype=int), np.arange(1, leaves + 1)])


def star_cost(leaves, penalty):
    """The hub takes its cheapest edge, an exponential weight, unless two penalties are less."""
    cheapest = 1 / (leaves + 1)
    if penalty is None:
        return cheapest
    total = (leaves - 1) * penalty - cheapest * math.expm1(-2 * penalty / cheapest)
    return total / ((leaves + 1) / 2)


def on_four_vertices(problem, penalty, draw, rng, count=400_000):
    """The cost on gnp(1.5), by trying every solution of every instance."""
    present, weights = rng.random((count, 6)) < 0.5, 0.75 * draw(size=(count, 6))
    alone = np.full((count, 4), 1e6 if penalty is None else float(penalty))
    if problem == "lmp":
        alone = np.minimum(alone, 0.75 * draw(size=(count, 4)))
    ends = np.eye(4)[PAIRS].sum(axis=1)
    shares = np.array(list(itertools.product((0, 0.5, 1), repeat=6)))
    left = 1 - shares @ ends
    allowed = np.isin(left, (0, 1)).all(axis=1) & ((shares != 0.5).all(axis=1) | (problem != "mp"))
    shares, left = shares[allowed], left[allowed]
    paid = np.where(present, weights, 1e9) @ shares.T
    totals = paid + alone @ left.T
    best = totals.argmin(axis=1)
    costs = totals.min(axis=1) / 2
    if problem == "mp" and penalty is None:
        costs = paid[np.arange(count), best] / np.maximum(shares.sum(axis=1), 1)[best]
    return rm.Estimate(costs.mean(), stats.sem(costs))


@pytest.mark.parametrize(
    ("problem", "penalty", "law"),
    [
        ("mp", None, "norm(loc=9)"),  # one graph in 64 has no edge, and the core shifts this law
        ("mp", 1, "exponential"),
        ("mp", -0.2, "t(5)"),
        ("fmp", 2, "uniform"),
        ("lmp", None, "exponential"),
        ("lmp", 0.3, "t(5)"),
    ],
)
@pytest.mark.statistics
def test_small_graphs_against_trying_every_solution(problem, penalty, law):
    rng = np.random.default_rng(4)
    draw = {
        "exponential": rng.exponential,
        "uniform": rng.uniform,
        "norm(loc=9)": lambda size: rng.normal(9, size=size),
        "t(5)": lambda size: rng.standard_t(5, size),
    }[law]
    expected = on_four_vertices(problem, penalty, draw, rng, 100_000)
    for method in METHODS:
        found = rm.average_cost(problem, "gnp(1.5)", 4, 20_000, 1, method, law=law, penalty=penalty)
        assert_agree(found, expected)


@pytest.mark.parametrize(
    ("problem", "z", "n", "penalty", "law"),
    [
        ("mp", "gnp(3)", 7, 1, "exponential"),
        ("ap", "gnp(1.5)", 6, None, "uniform"),
        ("lmp", "gnm(3)", 6, 0.7, "gamma(2)"),
        ("ap", "gnm(2)", 8, 5, "exponential"),
        ("mp", LEAVES_AND_FORKS, 14, 1.5, "exponential"),
        ("ap", LEAVES_AND_FORKS, 14, 1.5, "exponential"),
    ],
)
@pytest.mark.statistics
def test_controls_have_their_stated_means(problem, z, n, penalty, law):
    point = Point.of(problem, law, z, n, penalty=penalty)
    count, mean, scatter = core_task(point).level([], 0, False, 60_000, 32, False, 1, 1)
    means = np.array(control_means(point))
    known = ~np.isnan(means)
    assert known.sum() == (9 if z == LEAVES_AND_FORKS else 11)
    assert (abs(mean - means) < 4 * np.sqrt(np.diag(scatter)) / count + 1e-11)[known].all()


@pytest.mark.parametrize(
    ("problem", "z", "n", "penalty", "law"),
    [
        ("mp", 3, 10, 0.8, "exponential"),
        ("mp", 4, 9, 2, "norm"),
        ("gap", "gnm(3)", 10, 2, "exponential"),
        ("mp", "gnm(2)", 11, None, "exponential"),
        ("ap", "gnp(2)", 10, 1, "uniform"),
        ("fmp", LEAVES_AND_FORKS, 16, 1.5, "t(5)"),
        ("lmp", "degrees(0: 0.5, 4: 0.5)", 8, None, "exponential"),  # many draws have no graph
        ("ap", [(0, 3), (0, 4), (1, 4), (1, 4), (2, 4)], None, 1, "exponential"),  # a double edge
        ("gap", nx.wheel_graph(7), None, None, "uniform"),
        ("lmp", nx.karate_club_graph(), None, 1, "gamma(2)"),
    ],
)
@pytest.mark.statistics
def test_the_methods_agree(problem, z, n, penalty, law):
    multilevel, paper, plain = (
        rm.average_cost(problem, z, n, 6000, method=method, law=law, penalty=penalty)
        for method in METHODS
    )
    assert_agree(multilevel, plain)
    assert_agree(multilevel, paper)


@pytest.mark.statistics
def test_multilevel_errors_are_honest():
    problem, z, n = "mp", "gnp(3)", 15
    truth = rm.average_cost(problem, z, n, 15_000, 1000, penalty=1)
    runs = [rm.average_cost(problem, z, n, 100, seed, penalty=1) for seed in range(200)]
    pulls = [(run.value - truth.value) / run.error for run in runs]
    assert abs(np.mean(pulls)) < 0.35
    assert 0.82 < np.std(pulls) < 1.22


@pytest.mark.parametrize(
    ("leaves", "penalty", "samples", "method"),
    [(5, None, 5000, "multilevel"), (5, 0.1, 5000, "paper"), (70_000, 2, 16, "multilevel")],
)
def test_a_star_costs_what_its_hub_pays(leaves, penalty, samples, method):
    """The large one has more terms, and a higher degree, than 16 bits can count."""
    found = rm.average_cost("mp", star(leaves), None, samples, 1, method, penalty=penalty)
    assert_agree(found, rm.Estimate(star_cost(leaves, penalty), 1e-13))


def test_the_degree_controls_remove_most_of_the_noise():
    ours, plain = (
        rm.average_cost("mp", "gnp(3)", 200, 2000, method=method, penalty=1)
        for method in ("multilevel", "plain")
    )
    assert (plain.error / ours.error) ** 2 > 500


@pytest.mark.parametrize(
    ("problem", "z", "n", "penalty", "method"),
    [
        ("mp", "gnp(3)", 50, 1, "multilevel"),
        ("lmp", LEAVES_AND_FORKS, 200, None, "paper"),
        ("ap", 4, 40, 0.3, "plain"),
    ],
)
def test_the_forecast_noise_is_that_of_the_sampler(problem, z, n, penalty, method):
    found = rm.average_cost(problem, z, n, 1000, method=method, penalty=penalty).error ** 2
    forecast = variance_of_sample(Point.of(problem, "exponential", z, n, penalty=penalty), method)
    assert 1 / 1.5 < found * 1000 / forecast < 1.5


def test_an_error_can_be_asked_for():
    for z, n in ("gnp(3)", 50), (nx.grid_2d_graph(6, 6), None):
        for method, error in ("multilevel", 2e-4), ("paper", 2e-3):
            found = rm.average_cost("mp", z, n, method=method, error=error, penalty=1)
            assert found.error == pytest.approx(error, rel=0.2)
            assert_agree(found, rm.average_cost("mp", z, n, 2000, penalty=1))


def test_threads_and_engine_leave_the_result_alone():
    first, *others = (
        rm.average_cost("mp", "gnp(3)", 41, 600, penalty=4, **how)
        for how in ({}, {"threads": 3}, {"engine": "lemon"})
    )
    assert others == [first, first]


def test_each_ensemble_and_penalty_has_a_stream_of_its_own():
    cases = itertools.product((3, "gnp(3)", "gnm(3)"), (None, 0, 1))
    points = [Point.of("mp", "exponential", z, 10, penalty=penalty) for z, penalty in cases]
    assert len({cost_estimator(point, "plain").key(1, 0, "all") for point in points}) == 9


def test_tallies_of_one_graph_add_up():
    points = [checked_point(MATCHING, "exponential", star(5), None) for _ in range(2)]
    first, second = (cost_estimator(points[i], "multilevel").sample(100, 1, i) for i in range(2))
    assert (first + second).samples == 200


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("fmp", "gnp(3)", 1000), "fmp on gnp.3. needs a penalty"),
        (("gap", "degrees(2: 0.5, 3: 0.5)", 1000), "no fractional solution"),
        (("fmp", star(3)), "infeasible"),
        (("gap", star(3)), "infeasible"),
        (("ap", nx.cycle_graph(5)), "odd cycle"),
        (("mp", nx.empty_graph(4)), "no edges"),
        (("mp", "gnp(3)"), "n is missing"),
        (("mp", star(3), 1000), "n must be left out"),
    ],
)
def test_what_cannot_be_sampled_is_refused_with_the_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        rm.average_cost(*arguments)
