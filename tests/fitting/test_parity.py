"""Fits to a cost that depends on the parity of N."""

from fractions import Fraction

import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch.fitting.least_squares import Series, fit_powers
from rrgmatch.fitting.rule import Form, fit_by_rule
from rrgmatch.model.problems import FRACTIONAL

EVEN = np.array([16.0, 24, 32, 48, 64, 96, 128, 256, 512, 1024])
N = np.sort([*EVEN, 17, 25, 33, 49, 65, 129])
FORM = Form.of(FRACTIONAL, fixed=(0,))


def errors(n):
    return 1e-4 * (n / 32) ** 0.8 / n


def cost(n):
    return 0.8 - 0.03 / n + 0.2 / n**2 + (-1) ** n * (-4 / n**2 + 15 / n**3)


def fitted(n, problem="fmp", costs=cost):
    return rm.fit_sizes(problem, n, costs(n), errors(n), fixed={0: 0.8})


def test_a_fit_of_both_parities_is_two_fits_that_share_their_leading_term():
    y, even, odd = np.random.default_rng(1).normal(cost(N) - 0.8, errors(N)), N % 2 == 0, N % 2 == 1
    design = np.array([1 / N, even / N**2, even / N**3, odd / N**2, odd / N**3]).T
    inverse = np.linalg.pinv(design / errors(N)[:, None])
    values, sigmas = inverse @ (y / errors(N)), np.linalg.norm(inverse, axis=1)
    fit = fit_powers(Series(N, y, errors(N)), (1, 2, 3), (2, 3))
    for k, found in ((0, fit.estimate(1)), (1, fit.estimate(2)), (3, fit.estimate(2, 1, -1))):
        assert (found.value, found.error) == pytest.approx((values[k], sigmas[k]), rel=1e-7)
    assert fit.at(N)[0] == pytest.approx(design @ values, rel=1e-7)
    assert fit.at(N, odd=False)[0] == pytest.approx(N[:, None] ** -np.arange(1, 4) @ values[:3])


def test_fit_sizes_gives_the_term_for_even_sizes_and_its_two_parts():
    fit = fitted(N)
    found = [one.value for one in (fit[1], fit[2], fit.alternating, fit.steady)]
    assert found == pytest.approx([-0.03, -3.8, -4, 0.2], rel=1e-6)
    assert "(−1)^N]/N^2" in str(fit)
    with pytest.raises(ValueError, match="no fit"):
        fitted(N[N < 130], "ap")


def test_the_exact_loopy_cost_on_complete_graphs():
    """Wästlund's Σ (−1)^(k−1)/k² up to k = N tends to π²/12 − (−1)^N/(2N²)."""
    n = np.arange(8, 41)
    exact = [float(sum(Fraction((-1) ** (k - 1), k * k) for k in range(1, m + 1))) for m in n]
    fit = rm.fit_sizes("lmp", n, np.random.default_rng(2).normal(exact, 1e-7), np.full(33, 1e-7))
    for found, truth in ((fit[0], np.pi**2 / 12), (fit.alternating, -0.5), (fit.steady, 0)):
        assert abs(found.value - truth) < 3 * found.error < 0.01


@pytest.mark.parametrize("odd", [[], [15], [33, 65]])
def test_fewer_than_three_odd_sizes_change_nothing(odd):
    fit = fitted(np.array([*EVEN, *odd]))
    assert dict(fit) == dict(fitted(EVEN, "ap"))
    assert not fit.alternating.known
    assert ("for even N" in str(fit)) == bool(odd)


def test_odd_sizes_alone_say_that_they_are_odd():
    fit = fitted(EVEN + 1)
    assert dict(fit) == dict(fitted(EVEN + 1, "ap"))
    assert (fit[2].value, "for odd N" in str(fit)) == (pytest.approx(4.2), True)
    nearly = fitted(np.array([*EVEN + 1, 32]))
    assert nearly[1] == fit[1]
    assert "both parities" in nearly[2].note


def test_too_few_of_each_parity_are_fitted_together_only_where_the_alternation_dies_out():
    n = np.array([20.0, 35, 50, 75, 100])
    assert fitted(n, "lmp", lambda n: 0.8 + 1 / n)[1].value == pytest.approx(1)
    with pytest.raises(ValueError, match="3 even and 2 odd sizes, and it needs 4 of one parity"):
        fitted(n)


def test_the_choice_cannot_depend_on_the_answer():
    y = np.random.default_rng(3).normal(cost(N) - 0.8, errors(N))
    first, second = (
        fit_by_rule(Series(N, y + shift * (1 / N + (-1) ** N / N**2), errors(N)), FORM, 4)
        for shift in (0, 0.37)
    )
    assert second.coefficient(1).value - first.coefficient(1).value == pytest.approx(0.37)
    assert second.alternating.value - first.alternating.value == pytest.approx(0.37)
    assert second.alternating.error == pytest.approx(first.alternating.error, rel=1e-6)


def poles(rng, size):
    """Higher terms that no fit has, and the coefficient `size` of 1/N²."""
    return size / (N + rng.uniform(-3, 12)) / N + rng.normal(0, 4 * abs(size)) / (N + 5) ** 3


def mostly_alternating(rng):
    return (-1) ** N * poles(rng, -4) + poles(rng, 0.1), -4


def both_large(rng):
    return (-1) ** N * poles(rng, -4) + poles(rng, -5.6), -4


def dying_out(rng):
    return (-1) ** N * rng.normal(0, 0.3) * np.exp(-N / rng.uniform(3, 8)) / N + poles(rng, 0.2), 0


def drifting(rng):
    """Each cycle term is cut off at ℓ² ~ N, as in test_fits.py."""
    lengths = np.arange(3, 40)[:, None]
    lost = np.expm1(-rng.uniform(0.2, 2) * lengths**2 / N)
    steady = np.sum(-0.0085 * 0.725 ** (lengths - 3) * lost, axis=0) / N
    return (-1) ** N * poles(rng, -4) + steady, -4


def pulls(terms, repeats, seed=4):
    """Return the misses of a and of the alternating term, in quoted errors."""
    rng, found = np.random.default_rng(seed), []
    for _ in range(repeats):
        costs, amplitude = terms(rng)
        result = fit_by_rule(Series(N, rng.normal(costs, errors(N)), errors(N)), FORM, order=4)
        found.append((result.coefficient(1).sigmas, (result.alternating - amplitude).sigmas))
    return np.abs(found).T


def test_the_quoted_errors_cover_the_truth():
    """docs/outputs.md has the figures for 300 series of each kind."""
    kinds = (mostly_alternating, both_large, dying_out, drifting)
    for misses in np.hstack([pulls(terms, 15, seed) for seed, terms in enumerate(kinds)]):
        assert np.mean(misses < 1) > 0.68
        assert np.mean(misses < 2) > 0.9
        assert np.nanmedian(misses) > 0.1  # a Gaussian error would give 0.67
