"""The sweeps bias nothing even if they are wrong, so their worth is tested apart."""

import numpy as np
import pytest
from rrgmatch import _core
from scipy import stats


def energy_and_cost(problem, z, n, depth):
    """Return the means and the covariance of the Bethe energy and the exact cost."""
    task = _core.CostTask(problem, False, z, n, "exponential", "lemon")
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


def test_four_sweeps_up_and_down_explain_nearly_all():
    """In the graph's own order of vertices they would leave 1.2% of the variance."""
    assert unexplained(energy_and_cost("fmp", 3, 200, 4)[1]) < 0.009


@pytest.mark.parametrize("z", [3, 20, 300])
@pytest.mark.parametrize(
    ("law", "exact"), [("exponential", stats.expon), ("uniform", stats.uniform)]
)
def test_the_ring_holds_each_quantile_once(law, exact, z):
    weights = np.sort(_core.lane_weights(law, z)) / _core.LANE_UNIT
    quantiles = exact.ppf((np.arange(weights.size) + 0.5) / weights.size, scale=z / 2)
    rounding = 0.501 / _core.LANE_UNIT
    assert weights[-1] > min(7.99, quantiles[-1] - rounding)
    assert abs(weights - quantiles.clip(max=weights[-1])).max() < rounding
