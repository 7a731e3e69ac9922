"""Population dynamics against the deterministic solution."""

import numpy as np
import pytest
from rrgmatch import _core, theory
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import get_law
from rrgmatch.model.point import Point
from rrgmatch.model.tally import Tally
from rrgmatch.sampling import dynamics
from rrgmatch.sampling.population import (
    FIELD_EDGES,
    PopulationSampler,
    field_edges,
    sample_population,
)
from rrgmatch.sampling.sampler import Request
from rrgmatch.sampling.series import series_mean
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.signal import lfilter


def pull(tally, name, exact):
    estimate = tally.estimate(name)
    return (estimate.value - exact.value) / estimate.error


@pytest.mark.parametrize("law", ["exponential", "uniform"])
@pytest.mark.parametrize(("problem", "z"), [("mp", 3), ("fmp", 9), ("lmp", 3), ("lmp", 6)])
@pytest.mark.statistics
def test_every_quantity_agrees_with_the_exact_solution(problem, z, law):
    tally = sample_population(problem, z, 30_000, 400, law=law)
    assert tally.estimate("cost").error < 6e-4
    assert abs(pull(tally, "cost", theory.cavity_cost(problem, z, law))) < 4
    assert ("self_loop_cost" in tally.mean) == (problem == "lmp")
    if problem == "lmp":
        assert abs(pull(tally, "self_loop_cost", theory.self_loop_cost(z, law))) < 4
        assert abs(pull(tally, "self_loop_probability", theory.self_loop_probability(z, law))) < 4

    exact = -np.diff(theory.field_tail(problem, z, FIELD_EDGES, law)) / np.diff(FIELD_EDGES)
    filled = exact > 1e-3
    pulls = (tally.mean["field_density"] - exact)[filled]
    pulls /= np.sqrt(tally.variance["field_density"][filled])
    assert np.abs(pulls).max() < 5
    assert np.std(pulls) > 0.5


@pytest.mark.statistics
def test_errors_cover_the_autocorrelation():
    exact = theory.cavity_cost("mp", 3)
    pulls = [
        pull(sample_population("mp", 3, 10_000, 120, seed=s), "cost", exact) for s in range(150)
    ]
    assert abs(np.mean(pulls)) < 0.3
    assert 0.85 < np.std(pulls) < 1.3


@pytest.mark.parametrize(
    ("problem", "z", "penalty", "law"),
    [
        ("mp", "gnp(3)", 1, "exponential"),
        ("fmp", {1: 0.25, 3: 0.5, 4: 0.25}, 1.5, "uniform"),
        ("mp", "gnm(2)", 0, "norm"),
        ("mp", 2, 1, "uniform"),
        ("lmp", {0: 0.2, 2: 0.7, 9: 0.1}, 0.7, "exponential"),
        ("lmp", "gnp(2)", None, "exponential"),
    ],
    ids=str,
)
@pytest.mark.statistics
def test_other_ensembles_and_penalties_agree_with_the_exact_solution(problem, z, penalty, law):
    point = Point.of(problem, law, z, 30_000, penalty=penalty)
    problem, sampler = point.problem, PopulationSampler()
    tally = sampler.run(Request(point, "population", 200), 1, 0)
    assert {one.name for one in sampler.observables(problem)} <= tally.mean.keys()
    assert tally.estimate("cost").error < 6e-4
    assert abs(pull(tally, "cost", theory.cavity_cost(problem, z, law))) < 4
    if problem.loopy:
        exact = theory.self_loop_probability(z, law, penalty=penalty)
        assert abs(pull(tally, "self_loop_probability", exact)) < 4

    edges = field_edges(problem, z, law)
    tail = theory.field_tail(problem, z, edges - 1e-9, law)
    exact = -np.diff(tail) / np.diff(edges)
    misses = (tally.mean["field_density"] - exact)[exact > 3e-3]
    assert (abs(misses) < 5.5 * np.sqrt(tally.variance["field_density"][exact > 3e-3])).all()
    if penalty is not None:
        assert abs(pull(tally, "unmatched_share", theory.unmatched_share(problem, z, law))) < 4
        assert edges[-1] == penalty
        assert abs(pull(tally, "field_atom", Estimate(tail[-1], 0))) < 4


@pytest.mark.parametrize("z", [2, 4])
@pytest.mark.statistics
def test_the_diluted_problem_has_the_cost_and_share_of_wastlund(z):
    share = brentq(lambda q: z * (1 + q) + 2 * np.log(q), 1e-9, 1)
    cost = z * share - 2 * quad(lambda t: np.log(t) / (1 + t), share, 1)[0]
    runs = [
        sample_population(
            "mp", f"gnp({z})", 10_000, 100, seed=s, law="uniform(0, 2)", penalty=z / 2
        )
        for s in range(12)
    ]
    for name, exact in ("cost", cost), ("unmatched_share", share):
        assert abs(pull(sum(runs[1:], runs[0]), name, Estimate(exact, 0))) < 4


@pytest.mark.statistics
def test_a_large_penalty_is_given_time_to_settle():
    """On a chain the fields spread by a random walk, which takes hundreds of sweeps."""
    tally = sample_population("mp", 2, 10_000, 100, law="uniform", penalty=8)
    assert abs(pull(tally, "cost", theory.cavity_cost("mp", 2, "uniform", penalty=8))) < 4
    assert tally.estimate("cost").error < 6e-4


def test_an_event_too_rare_to_be_seen_still_has_an_error():
    share = sample_population("mp", 3, 10_000, 100, penalty=30).estimate("unmatched_share")
    assert share.value == 0 < share.error


@pytest.mark.parametrize(
    ("problem", "z", "options", "cause"),
    [
        ("mp", "gnp(3)", {}, "needs a penalty"),
        ("ap", 3, {"penalty": 1}, "only on regular graphs with no penalty"),
        ("mp", "gnp(3)", {"penalty": 100}, "penalty is so large"),
        ("mp", 3, {"penalty": -1e30}, "penalty is so large"),
        ("lmp", "gnp(3)", {"law": "norm(1000, 1)"}, "self-loops a weight so large"),
        ("lmp", "gnp(2000)", {}, "z must be at most"),
    ],
)
def test_cases_that_cannot_be_sampled_are_refused(problem, z, options, cause):
    with pytest.raises(ValueError, match=cause):
        sample_population(problem, z, **options)


def test_a_bias_in_the_inverse_size_is_extrapolated_away(monkeypatch):
    monkeypatch.setattr(_core, "Dynamics", lambda z, loopy, law, size, *rest: size)

    def measure(size):
        return np.ones(100), {"x": np.full(100, 2 + 500 / size)}

    tally = dynamics.run_populations(measure, Point.of("mp", "uniform", 3, 12_345), 100, 1, 1)
    assert tally.estimate("x").value == pytest.approx(2, abs=1e-12)


@pytest.mark.parametrize("ratio", [0.53, 0, -0.5])
def test_the_variance_of_an_autoregressive_mean(ratio):
    noise = np.random.default_rng(1).normal(size=(300, 2000))
    _, variance = series_mean(lfilter([1], [1, -ratio], noise, axis=0), np.ones(300))
    assert 300 * variance.mean() == pytest.approx((1 - ratio) ** -2, rel=0.1)


@pytest.mark.parametrize("count", [3, 4, 16, 1001])
def test_the_mean_of_the_control(count):
    assert get_law("exponential").mean_minimum(count) == pytest.approx(1 / count, rel=1e-12)
    assert get_law("uniform").mean_minimum(count) == pytest.approx(1 / (count + 1), rel=1e-12)


def test_the_benchmark_baseline_solves_the_same_equation():
    x = np.linspace(-30, 30, 6001)
    mean_field = np.trapezoid(theory.field_tail("mp", 3, x), x) - 30
    assert _core.reference_population(3, 30_000, 60, 1) == pytest.approx(mean_field, abs=0.04)


def test_replicas_are_different_and_merge():
    first, second = (sample_population("lmp", 3, 10_000, 100, replica=r) for r in (0, 1))
    assert first.estimate("cost") != second.estimate("cost")
    assert isinstance(first + second, Tally)
    assert (first + second).samples == 2 * 10_000 * 100


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("mp", 2, 10**4, 100), "z must be at least 3"),
        (("mp", 3, 500, 100), "size must be at least"),
        (("mp", 3, 10**11, 100), "size must be at most"),
        (("mp", 3, 10**4, 10), "sweeps must be at least"),
        (("mp", 3, float("nan"), 100), "size must be a whole number"),
        (("tsp", 3, 10**4, 100), "problem must be one of"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        sample_population(*arguments)
