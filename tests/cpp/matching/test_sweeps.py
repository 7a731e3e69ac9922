"""The sweeps bias nothing even if they are wrong, so their worth is tested apart."""

import numpy as np
import pytest
from rrgmatch import _core
from rrgmatch.model.point import Point
from rrgmatch.sampling.task import core_task
from scipy import stats


def energy_and_cost(problem, z, n, depth, penalty=None):
    """Return the means and the covariance of the Bethe energy and the exact cost."""
    task = core_task(Point.of(problem, "exponential", z, n, penalty=penalty), "lemon")
    count, mean, scatter = task.level([depth], 0, True, 16, _core.LANES, True, 5, 1)
    return mean[-2:], scatter[-2:, -2:] / count


def unexplained(covariance):
    return (covariance[0, 0] - 2 * covariance[0, 1] + covariance[1, 1]) / covariance[1, 1]


@pytest.mark.parametrize("problem", ["fmp", "ap", "lmp"])
@pytest.mark.parametrize("z", [3, 4, 5, 6, 7, 12])
def test_the_bethe_energy_converges_to_the_optimum(problem, z):
    """Degrees up to 6, a self-loop included, have kernels of their own."""
    (energy, cost), covariance = energy_and_cost(problem, z, 40, 60)
    assert energy == pytest.approx(cost, abs=1e-3)
    assert unexplained(covariance) < 1e-3


@pytest.mark.parametrize(("problem", "penalty"), [("fmp", 1), ("ap", 2.5), ("lmp", None)])
@pytest.mark.parametrize("z", ["gnp(3)", "gnm(1)", "degrees(1: 0.9, 12: 0.1)"])
def test_so_it_does_when_the_degrees_differ(problem, z, penalty):
    (energy, cost), covariance = energy_and_cost(problem, z, 60, 60, penalty)
    assert energy == pytest.approx(cost, abs=2e-3)
    assert unexplained(covariance) < 1e-3


def test_four_sweeps_up_and_down_explain_nearly_all():
    """In the graph's own order of vertices they would leave 1.2% of the variance."""
    assert unexplained(energy_and_cost("fmp", 3, 200, 4)[1]) < 0.009


@pytest.mark.parametrize("z", [3, 20, 300])
@pytest.mark.parametrize(
    ("law", "exact"), [("exponential", stats.expon), ("uniform", stats.uniform)]
)
def test_the_ring_holds_each_quantile_once(law, exact, z):
    weights = np.sort(core_task(Point.of("mp", law, z, 1000)).lane_weights()[0]) / _core.LANE_UNIT
    quantiles = exact.ppf((np.arange(weights.size) + 0.5) / weights.size, scale=z / 2)
    rounding = 0.501 / _core.LANE_UNIT
    assert weights[-1] > min(7.99, quantiles[-1] - rounding)
    assert abs(weights - quantiles.clip(max=weights[-1])).max() < rounding
