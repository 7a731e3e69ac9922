"""The odd cycles and the cheap edges, which make the multilevel estimator fast."""

import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch import _core
from rrgmatch.model.point import Point
from rrgmatch.model.problems import get_problem
from rrgmatch.sampling.controls import control_means
from rrgmatch.sampling.task import checked_point, core_task
from scipy import stats


def task_at(problem, z, n, law="exponential", engine="auto", penalty=None):
    return core_task(Point.of(problem, law, z, n, penalty=penalty), engine)


def assert_agree(a, b):
    assert abs(a.value - b.value) < 4 * np.hypot(a.error, b.error), f"{a} against {b}"


def with_odd_cycles(point):
    task = core_task(point)
    task.diagram = False
    return task


@pytest.mark.parametrize(
    ("z", "n", "penalty"),
    [(3, 8, None), (3, 12, 1), (3, 40, None), (4, 7, None), (4, 10, 1), (5, 10, None), (3, 200, 1)],
)
@pytest.mark.statistics
def test_the_excesses_of_triangles_and_pentagons_have_mean_zero(z, n, penalty):
    """On small graphs, each special case of a count moves its mean by many errors."""
    task = with_odd_cycles(Point.of("mp", "exponential", z, n, penalty=penalty))
    count, mean, scatter = task.level([], True, False, 200_000 // n, 1, False, 1, 1)
    variances = np.diag(scatter) / count
    for place in (-2, -1) if z == 3 else (-2,):
        assert abs(mean[place]) < 4 * np.sqrt(variances[place] / count) > 0
    if n == 200:  # the number of cycles of length ℓ is then nearly Poisson, with mean 2^ℓ/2ℓ
        assert variances[-2:] * (n / 2) ** 2 == pytest.approx([4 / 3, 16 / 5], rel=0.2)


def missed_share(task, depth, graphs):
    """Return the share of the gap's variance left by Σ δ, less the least δ for each pair."""
    _, _, scatter = task.level([depth], True, True, graphs, 32, True, 1, 1)
    miss = np.array([1, -1, 0, 0, 1])
    return miss @ scatter[-5:, -5:] @ miss / scatter[-1, -1]


@pytest.mark.parametrize("lengths", [(3, 3), (5, 9), (3, 17)])
def test_the_gap_of_two_odd_cycles_and_a_bridge_is_predicted_exactly(lengths):
    first, second = np.split(np.arange(sum(lengths)), [lengths[0]])
    edges = np.vstack(
        [*(np.c_[ring, np.roll(ring, 1)] for ring in (first, second)), [0, second[0]]]
    )
    task = with_odd_cycles(checked_point(get_problem("gap", or_gap=True), "uniform", edges, None))
    assert missed_share(task, 3000, 10) < 1e-3


@pytest.mark.parametrize(("z", "n"), [(3, 256), (6, 128), (9, 64)])
def test_the_odd_cycles_predict_most_of_the_gap(z, n):
    assert missed_share(task_at("gap", z, n), 64, 60) < 0.08


@pytest.mark.parametrize("n", [32, 64], ids=["diagram", "odd cycles"])
@pytest.mark.statistics
def test_the_gaps_errors_are_honest_and_not_skewed(n):
    """An error that grows with its own estimate would pull a weighted fit down."""
    runs = [rm.average_cost("gap", 3, n, 200, seed) for seed in range(600)]
    values, errors = np.transpose([(run.value, run.error) for run in runs])
    assert np.std((values - values.mean()) / errors) == pytest.approx(1, abs=0.12)
    assert abs(np.mean((values - values.mean()) / errors)) < 0.07
    plain = rm.average_cost("gap", 3, n, 100_000, method="plain")
    assert_agree(rm.Estimate(values.mean(), stats.sem(values)), plain)


@pytest.mark.parametrize(
    ("problem", "z", "n", "law", "penalty"),
    [
        ("mp", 27, 28, "exponential", None),
        ("gap", 27, 28, "uniform", None),
        ("fmp", 28, 31, "gamma(2)", None),
        ("lmp", 28, 29, "norm(loc=-1)", None),
        ("ap", 30, 64, "uniform", None),
        ("mp", "gnp(47)", 51, "exponential", 1.5),
    ],
)
@pytest.mark.statistics
def test_solving_on_too_few_cheap_edges_is_still_exact(problem, z, n, law, penalty):
    """With three cheap edges a vertex, most optima need dear ones."""
    found = {}
    for engine in ("auto", "lemon"):
        task = task_at(problem, z, n, law, engine, penalty)
        task.cheap_share = 3 / Point.of(problem, law, z).z
        found[engine] = task.level([4], False, True, 40, 8, False, 1, 1)[1]
    assert found["auto"] == pytest.approx(found["lemon"], rel=1e-12)
    assert_agree(
        rm.average_cost(problem, z, n, 2000, law=law, penalty=penalty),
        rm.average_cost(problem, z, n, 3000, method="paper", law=law, penalty=penalty),
    )


@pytest.mark.parametrize(("problem", "penalty"), [("ap", None), ("lmp", None), ("mp", 0.8)])
def test_controls_on_cheap_edges_have_their_stated_means(problem, penalty):
    task = core_task(point := Point.of(problem, "exponential", 20, 40, penalty=penalty))
    task.cheap_share = 0.2
    count, mean, scatter = task.level([], False, False, 100, 1024, False, 1, 1)
    expected = control_means(point, 0.2)
    assert (abs(mean - expected) < 4 * np.sqrt(np.diag(scatter)) / count).all()


def test_a_vertex_with_no_cheap_edge_does_not_throw_the_prediction_off():
    """One graph in twenty has one here. It is far rarer in use, so a sample may well miss it."""
    task = task_at("fmp", 31, 32)
    task.cheap_share = 6 / 31
    _, mean, _ = task.level([12], False, True, 1000, 8, False, 1, 1)
    assert abs(mean[-1] - mean[-2]) * 32 / 2 < 0.12  # the cost less the energy, as totals


@pytest.mark.parametrize("problem", ["mp", "ap", "fmp"])
@pytest.mark.parametrize("z", ["gnp(1.5)", "gnp(3)", "degrees(1: 0.1, 2: 0.6, 3: 0.3)"])
def test_the_count_of_unmatched_vertices_is_that_of_a_huge_penalty(problem, z):
    _, mean, _ = task_at(problem, z, 60, penalty=1e7).level([], False, True, 200, 1, False, 1, 1)
    assert mean[_core.GRAPH_FEATURES - 1] == pytest.approx(mean[-1] / 1e7, abs=1e-6)
