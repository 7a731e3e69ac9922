"""The odd cycles and the cheap edges, which make the multilevel estimator fast."""

import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch.model.point import Point
from rrgmatch.sampling.controls import control_means
from rrgmatch.sampling.shares import WorkShares
from rrgmatch.sampling.task import core_task
from scipy import stats


def task_at(problem, z, n, law="exponential", engine="auto", penalty=None):
    return core_task(Point.of(problem, law, z, n, penalty=penalty), engine)


def assert_agree(a, b):
    assert abs(a.value - b.value) < 4 * np.hypot(a.error, b.error), f"{a} against {b}"


@pytest.mark.parametrize(("z", "n"), [(3, 6), (3, 8), (4, 7), (4, 10), (5, 10), (3, 200)])
@pytest.mark.statistics
def test_the_triangle_excess_has_mean_zero(z, n):
    """On small graphs, each special case of the count moves this mean by many errors."""
    task = task_at("mp", z, n)
    count, mean, scatter = task.level([], 3, False, 200_000 // n, 1, False, 1, 1)
    error = np.sqrt(scatter[-1, -1]) / count
    assert abs(mean[-1]) < 4 * error > 0
    if n == 200:  # the number of triangles is then nearly Poisson, with mean 4/3
        assert scatter[-1, -1] / count * (n / 2) ** 2 == pytest.approx(4 / 3, rel=0.25)


def test_each_length_of_odd_cycle_predicts_more_of_the_gap():
    task, missed = task_at("gap", 3, 128), []
    for longest in (3, 5, 7):
        _, _, scatter = task.level([12], longest, True, 60, 32, True, 1, 1)
        missed.append(1 - scatter[-1, -3] ** 2 / (scatter[-1, -1] * scatter[-3, -3]))
    assert missed[0] > 1.3 * missed[1] > 1.5 * missed[2]
    assert missed[2] < 0.25


@pytest.mark.statistics
def test_the_gaps_errors_are_honest_and_not_skewed():
    """An error that grows with its own estimate would pull a weighted fit down."""
    runs = [rm.average_cost("gap", 3, 32, 200, seed) for seed in range(600)]
    values, errors = np.transpose([(run.value, run.error) for run in runs])
    assert np.std((values - values.mean()) / errors) == pytest.approx(1, abs=0.12)
    assert abs(np.mean((values - values.mean()) / errors)) < 0.07
    plain = rm.average_cost("gap", 3, 32, 100_000, method="plain")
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
        found[engine] = task.level([4], 0, True, 40, 8, False, 1, 1)[1]
    assert found["auto"] == pytest.approx(found["lemon"], rel=1e-12)
    assert_agree(
        rm.average_cost(problem, z, n, 2000, law=law, penalty=penalty),
        rm.average_cost(problem, z, n, 3000, method="paper", law=law, penalty=penalty),
    )


@pytest.mark.parametrize(("problem", "penalty"), [("ap", None), ("lmp", None), ("mp", 0.8)])
def test_controls_on_cheap_edges_have_their_stated_means(problem, penalty):
    task = core_task(point := Point.of(problem, "exponential", 20, 40, penalty=penalty))
    task.cheap_share = 0.2
    count, mean, scatter = task.level([], 0, False, 100, 1024, False, 1, 1)
    expected = control_means(WorkShares(point), 0.2)
    assert (abs(mean - expected) < 4 * np.sqrt(np.diag(scatter)) / count).all()


def test_a_vertex_with_no_cheap_edge_does_not_throw_the_prediction_off():
    """One graph in twenty has one here. It is far rarer in use, so a sample may well miss it."""
    task = task_at("fmp", 31, 32)
    task.cheap_share = 6 / 31
    _, mean, _ = task.level([12], 0, True, 1000, 8, False, 1, 1)
    assert abs(mean[-1] - mean[-2]) * 32 / 2 < 0.12  # the cost less the energy, as totals
