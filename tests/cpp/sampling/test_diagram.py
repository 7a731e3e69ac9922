"""The diagram of a small graph's perfect matchings, and the estimator that rests on it."""

from itertools import combinations

import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch.model.point import Point
from rrgmatch.model.problems import MATCHING
from rrgmatch.sampling.controls import control_means, mean_counts
from rrgmatch.sampling.task import checked_point, core_task
from scipy import stats

PETERSEN = [
    edge for i in range(5) for edge in ((i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5))
]
TWO_TRIANGLES = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)]


def task_with_diagram(z, n=None):
    task = core_task(checked_point(MATCHING, "exponential", z, n), "lemon")
    task.diagram, task.lane_scale = True, 0.5
    return task


@pytest.mark.parametrize(("z", "n"), [(3, 6), (3, 16), (3, 34), (3, 64), (4, 24), (9, 12)])
def test_the_shortest_path_is_the_optimum(z, n):
    _, mean, scatter = task_with_diagram(z, n).level([], 0, True, 20, 32, True, 1, 1)
    miss = np.array([-1, 1])
    assert abs(miss @ mean[-2:]) < 0.02  # the bits that are dropped from each weight
    assert miss @ scatter[-2:, -2:] @ miss < 1e-3 * scatter[-1, -1]


@pytest.mark.parametrize(
    ("edges", "counts"),
    [
        (PETERSEN, (0, 0, 6)),
        (list(combinations(range(6), 2)), (20, 45, 15)),
        (TWO_TRIANGLES, (2, 0, 0)),
        ([*TWO_TRIANGLES, (0, 3), (1, 4), (2, 5)], (2, 3, 4)),
    ],
)
def test_the_counts_of_known_graphs(edges, counts):
    _, mean, _ = task_with_diagram(edges).level([], 0, False, 1, 32, False, 1, 1)
    assert mean[:3] * (np.max(edges) + 1) / 2 == pytest.approx(counts)
    assert 0 < mean[-1] < 2


def test_the_mean_counts_on_six_vertices():
    """Of the 70 cubic graphs, 60 are prisms and 10 are complete bipartite."""
    prism, bipartite = np.array([2, 3, 4]), np.array([0, 9, 6])
    assert mean_counts(3, 6) == pytest.approx((60 * prism + 10 * bipartite) / 70)
    assert mean_counts(4, 6) == (8, 15, 8)  # the octahedron


@pytest.mark.parametrize(("z", "n"), [(3, 8), (3, 20), (4, 10), (4, 18)])
@pytest.mark.statistics
def test_the_controls_have_their_stated_means(z, n):
    point = Point.of("mp", "exponential", z, n)
    count, mean, scatter = core_task(point).level([], 0, False, 20_000, 32, False, 1, 1)
    errors = np.sqrt(np.diag(scatter)) / count
    assert (abs(mean[:-1] - control_means(point)) < 4 * errors[:-1]).all()


@pytest.mark.parametrize("problem", ["mp", "gap"])
@pytest.mark.statistics
def test_the_errors_are_honest(problem):
    runs = [rm.average_cost(problem, 3, 12, 1000, seed) for seed in range(200)]
    values, errors = np.transpose([(run.value, run.error) for run in runs])
    pulls = (values - values.mean()) / errors
    assert np.std(pulls) == pytest.approx(1, abs=0.18)
    assert abs(np.mean(pulls)) < 0.15
    plain = rm.average_cost(problem, 3, 12, 200_000, method="paper")
    assert abs(values.mean() - plain.value) < 4 * np.hypot(stats.sem(values), plain.error)
