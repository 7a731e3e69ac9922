"""The search on a full matrix of costs, and its certificate."""

import itertools

import numpy as np
import pytest
import rrgmatch as rm
from instruction_sets import WIDE_SETS, output_on
from matching_oracles import COSTS
from rrgmatch import _core
from scipy.optimize import linear_sum_assignment


def solve(costs, **options):
    return rm.solve(costs, problem="ap", names="none", two_sided=True, nonedge=np.inf, **options)


def least_total(costs, maximize=False):
    return costs[linear_sum_assignment(costs, maximize)].sum()


def assert_search_is_right(costs):
    """`solve` would hide a broken search, by going on to the search on a graph."""
    columns, prices = _core.search_matrix(costs)
    assert len(set(columns)) == len(costs)
    total = costs[np.arange(len(costs)), columns].sum()
    assert total == pytest.approx(least_total(costs), rel=1e-13)
    assert _core.certifies_matrix(costs, columns, prices)


@pytest.mark.parametrize("kind", COSTS)
def test_small_matrices_equal_scipy(kind):
    """Every width leaves another remainder after the last full vector."""
    rng = np.random.default_rng(1)
    for width in range(8, 75):
        for height in 1, width // 2, width - 1, width:
            assert_search_is_right(COSTS[kind](rng, (height, width)))


@pytest.mark.parametrize("kind", COSTS)
@pytest.mark.parametrize("shape", [(731, 731), (720, 741)])
def test_matrices_with_lists_of_favourites_equal_scipy(shape, kind):
    assert_search_is_right(COSTS[kind](np.random.default_rng(2), shape))


@pytest.mark.parametrize("kind", COSTS)
@pytest.mark.parametrize("shape", [(3, 8), (9, 4)])
def test_solve_equals_brute_force(shape, kind):
    costs = COSTS[kind](np.random.default_rng(3), shape)
    wide = costs if shape[0] < shape[1] else costs.T
    choices = list(itertools.permutations(range(max(shape)), min(shape)))
    totals = wide[np.arange(min(shape)), choices].sum(axis=1)
    for maximize, total in (False, totals.min()), (True, totals.max()):
        best = solve(costs, maximize=maximize)
        assert best.size == min(shape) == len({i for i, _ in best.pairs})
        assert best.total == pytest.approx(total, rel=1e-14)
        assert sum(costs[pair] for pair in best.pairs) == pytest.approx(total, rel=1e-14)


@pytest.mark.parametrize("shape", [(20, 20), (12, 40), (40, 12)])
def test_extreme_costs_equal_lemon(shape):
    """Sums overflow, or rounding defeats the proof, and another solver has to take over."""
    rng = np.random.default_rng(4)
    noise, mostly = rng.normal(size=shape), rng.random(shape) < 0.7
    heights = 1e14 * np.resize([1, -1], shape[0])[:, None] * (rng.random(shape) < 0.9)
    opposed = np.where(mostly, 1.7e308, noise)
    opposed[0, 0] = -1.7e308
    decades = 10 ** rng.uniform(-30, 30, shape)
    for costs in 1e300 * noise, 1e-310 * noise, noise + heights, opposed, decades, -decades:
        assert solve(costs).total == pytest.approx(solve(costs, engine="lemon").total, 1e-13, 0)


def test_forbidden_pairs_may_leave_rows_out():
    costs = np.random.default_rng(5).random((30, 30))
    costs[:4, 2:] = np.inf  # four rows share two columns
    best = solve(costs)
    assert best.size == 28
    assert best.total == pytest.approx(least_total(costs.clip(max=1000)) - 2000)
    with pytest.raises(ValueError, match="infeasible"):
        rm.solve(costs, problem="fmp", two_sided=True)


def test_a_list_that_is_nearly_a_matrix_is_not_read_as_one():
    edges = np.indices((9, 9)).reshape(2, -1).T + np.array([0, 9])
    weights = np.random.default_rng(6).random(81)
    weights[-1] = -9
    edges[-1] = 0, 9
    best, check = (rm.solve(edges, weights, "ap", engine=name) for name in ("auto", "lemon"))
    assert best.pairs == check.pairs


ROWS = np.array([[1, 2, 5, 9, 9, 9, 9, 9], [1, 4, 5, 9, 9, 9, 9, 9]])


@pytest.mark.parametrize(
    ("columns", "prices", "true"),
    [
        ([1, 0], [-1, 0, 0], True),
        ([1, 0], [-1 + 1e-12, 0, 0], False),  # the first row would rather move
        ([0, 1], [-1, 0, 0], False),  # so would the second
        ([0, 0], [0, 0, 0], False),  # a column is used twice
        ([1, -1], [-1, 0, 0], False),
        ([1, 2], [-4, -1, 0], False),  # no row would move, but a free column has a low price
        ([1, 0], [-1, 0, np.nan], False),
        ([1, 0], [np.inf, np.inf, 0], False),
        ([0, 1], [2**60] * 8, False),  # the costs are lost in rounding
    ],
)
def test_certificate(columns, prices, true):
    assert _core.certifies_matrix(ROWS, columns, [*prices, 0, 0, 0, 0, 0][:8]) == true


TIES = """
import numpy as np
from rrgmatch import _core

for shape in (9, 9), (40, 77), (731, 731):
    print(_core.search_matrix(np.random.default_rng(7).integers(0, shape[0], shape) / 3))
"""


@pytest.mark.parametrize("instruction_set", WIDE_SETS)
def test_an_instruction_set_settles_ties_as_the_baseline_does(instruction_set):
    assert output_on(instruction_set, TIES) == output_on("baseline", TIES)
