"""Expansions in 1/z and the complete graph, against closed forms."""

import math

import numpy as np
import pytest
from rrgmatch import theory
from scipy.special import zeta


@pytest.mark.parametrize(
    ("quantity", "problem", "law", "constant", "first"),
    [
        ("cost", "mp", "exponential", zeta(2) / 2, 0),
        ("cost", "lmp", "exponential", zeta(2) / 2, -zeta(2) / 2),
        ("cost", "mp", "uniform", zeta(2) / 2, -zeta(3)),
        ("cost", "lmp", "uniform", zeta(2) / 2, -zeta(2) / 2 - zeta(3)),
        ("self_loop_cost", "lmp", "exponential", 0, zeta(2) / 4),
        ("self_loop_probability", "lmp", "uniform", 0, math.log(2)),
    ],
)
def test_leading_coefficients(quantity, problem, law, constant, first):
    series = theory.large_z_expansion(quantity, problem, law)
    for found, known in zip(series, (constant, first), strict=False):
        assert abs(found.value - known) <= found.error < 1e-7


def test_second_coefficient_against_one_large_z():
    excess = 2000**2 * (theory.cavity_cost("mp", 2000).value - zeta(2) / 2)
    assert theory.large_z_expansion("cost", "mp")[2].value == pytest.approx(excess, abs=1e-4)


@pytest.mark.parametrize("problem", ["mp", "lmp"])
def test_density_correction_is_the_limit_of_finite_z(problem):
    x = np.linspace(-8, 8, 65)
    limit = theory.field_density(problem, math.inf, x)
    near, far = (z * (theory.field_density(problem, z, x) - limit) for z in (1000, 2000))
    assert theory.density_correction(problem, x) == pytest.approx(2 * far - near, abs=1e-5)


def test_smallest_complete_graphs():
    # Two vertices, weights of mean 1/2: the link, or both loops.
    assert theory.complete_graph_cost("lmp", 2).value == pytest.approx(3 / 8)
    assert theory.complete_graph_cost("lmp", 3).value == pytest.approx(2 / 3 * (3 / 4 + 1 / 9))
    assert theory.complete_graph_cost("ap", 2).value == pytest.approx(1 / 2)


@pytest.mark.parametrize("problem", ["ap", "lmp"])
def test_correction_is_the_slope_of_the_exact_formula(problem):
    slope = 10**6 * (theory.complete_graph_cost(problem, 10**6).value - zeta(2) / 2)
    assert theory.complete_graph_correction(problem).value == pytest.approx(slope, abs=1e-5)


def test_matching_correction_in_the_usual_convention():
    for law, known in (("exponential", 1.13316), ("uniform", -0.06890)):
        found = theory.complete_graph_correction("mp", law).value + zeta(2) / 2
        assert found == pytest.approx(known, abs=1e-5)
