"""The fits against scipy, and the coverage of their errors on series with unmodelled terms."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
import rrgmatch as rm
from rrgmatch.fitting.least_squares import Series, fit_powers
from rrgmatch.fitting.rule import Form, fit_by_rule, fit_few_sizes
from rrgmatch.model.problems import PROBLEMS_AND_GAP
from scipy.optimize import curve_fit
from scipy.stats import chi2

N = np.array([16.0, 24, 32, 48, 64, 96, 128, 192, 256, 512, 1024])
ERRORS = 1e-4 * (N / 32) ** 0.8 / N
WHOLE, HALVES = Form((1, 2), step=1), Form((1, 1.5, 2), step=0.5)


def noisy(rng, costs, sizes=N, errors=ERRORS):
    return Series(sizes, rng.normal(costs, errors), errors)


def test_a_fit_matches_scipy():
    series = noisy(np.random.default_rng(1), 0.8 + 1 / N - 4 / N**1.5 + 3 / N**2)

    def design(n, *_):
        return np.array([n**-p for p in (0, 1, 1.5, 2)]).T

    def model(n, *coefficients):
        return design(n) @ coefficients

    values, covariance = curve_fit(
        model, N, series.values, np.ones(4), ERRORS, absolute_sigma=True, jac=design
    )
    fit = fit_powers(series, (0, 1, 1.5, 2))
    expected_chi2 = np.sum(((series.values - model(N, *values)) / ERRORS) ** 2)
    assert fit.coefficients == pytest.approx(values, rel=1e-6)
    assert fit.covariance == pytest.approx(covariance, rel=1e-6, abs=0)
    assert (fit.chi2, fit.dof) == (pytest.approx(expected_chi2, rel=1e-6), 7)
    assert fit.p_value == pytest.approx(chi2.sf(expected_chi2, 7), rel=1e-5)


def test_nine_nearly_parallel_terms_lose_no_accuracy():
    powers = (0, *HALVES.powers(extra=5))
    fit = fit_powers(Series(N, sum(N**-p for p in powers), ERRORS), powers)
    assert abs(fit.estimate(1).value - 1) < 1e-6 * fit.estimate(1).error


def truncated(rng):
    return -5.6 / N


def poles(rng, n=N):
    return -5.6 / (n + rng.uniform(-3, 12)) + rng.normal(0, 20) / (n + rng.uniform(0, 10)) ** 2


def exponential(rng):
    return -5.6 / (N + rng.uniform(-3, 8)) + rng.normal(0, 0.3) * np.exp(-N / rng.uniform(3, 12))


def half_powers(rng):
    return -3.9 / (N**0.5 + rng.uniform(0, 3)) + rng.normal(0, 5) / (N + rng.uniform(0, 10))


def long_cycles(rng, n=N):
    """Each cycle term is cut off at ℓ² ~ N, so the series is only asymptotic."""
    lengths = np.arange(3, 40)[:, None]
    lost = np.expm1(-rng.uniform(0.2, 2) * lengths**2 / n)
    return -5.6 / (n + rng.uniform(0, 8)) + np.sum(-0.0085 * 0.725 ** (lengths - 3) * lost, axis=0)


def pulls(correction, form, sizes=N, errors=ERRORS):
    """Return (1/N coefficient - truth)/error: by the rule, and by the paper's form on all sizes."""
    rng, found = np.random.default_rng(2), []
    for _ in range(300):
        result = fit_by_rule(noisy(rng, correction(rng) / sizes, sizes, errors), form, order=4)
        if result.chosen:
            ours, plain = result.coefficient(1), result.fits[0].estimate(1)
            found.append((ours.value / ours.error, plain.value / plain.error))
    return np.abs(found).T


@pytest.mark.parametrize(
    ("correction", "form"),
    [
        (truncated, WHOLE),
        (poles, WHOLE),
        (exponential, WHOLE),
        (half_powers, HALVES),
    ],
)
def test_the_quoted_error_covers_the_truth(correction, form):
    ours, plain = pulls(correction, form)
    assert len(ours) > 290
    assert 0.68 < np.mean(ours < 1) < 0.97
    assert np.mean(ours < 2) > 0.95
    assert (np.mean(plain < 2) > 0.9) == (correction is truncated)


def test_a_slow_drift_is_covered_only_if_large_sizes_are_sampled():
    """The limit stated in docs/outputs.md."""
    n = np.array([8.0, 10, 12, 16, 20, 24, 32, 48, 64, 96, 128])
    ours, _ = pulls(lambda rng: long_cycles(rng, n), WHOLE, n, 1e-4 * (n / 32) ** 0.8 / n)
    assert np.mean(ours < 2) < 0.85 < np.mean(pulls(long_cycles, WHOLE)[0] < 2)


def test_coverage_at_the_precision_of_the_upsilon_preset():
    """The last two rows of the table in docs/outputs.md."""
    n = np.array([10.0, 12, 14, 16, 20, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512])
    errors = 1e-6 * np.array([17, 15, 14, 13, 6.8, 6.7, 4.2, 4, 2.6, 4.7, 4.6, 2.8, 1.2, 2.8, 5.3])
    smooth, drifting = (pulls(partial(f, n=n), WHOLE, n, errors)[0] for f in (poles, long_cycles))
    assert np.mean(smooth < 2) > 0.95
    assert 0.6 < np.mean(drifting < 2) < 0.9


def test_the_choice_cannot_depend_on_the_answer():
    series = noisy(rng := np.random.default_rng(3), poles(rng) / N)
    first, second = (fit_by_rule(series.without({1: a}), WHOLE, 4) for a in (0.0, -0.37))
    assert first.chosen.powers == second.chosen.powers
    assert first.chosen.min_size == second.chosen.min_size
    assert second.chosen.coefficients[0] - first.chosen.coefficients[0] == pytest.approx(0.37)
    assert second.coefficient(1).fit_range == pytest.approx(
        first.coefficient(1).fit_range, rel=1e-6
    )


@pytest.mark.parametrize(
    ("series", "reason"),
    [
        (Series(N[:3], 1 / N[:3], ERRORS[:3]), "3 sizes, and it needs 4"),
        (Series(N[:0], N[:0], N[:0]), "0 sizes"),
        (Series(N, 50 * ERRORS * (-1.0) ** np.arange(len(N)), ERRORS), "reject every form"),
        (Series(N[:5], 1e3 / N[:5] ** 3, ERRORS[:5]), "last term is always needed"),
    ],
)
def test_data_that_support_no_fit_get_a_reason(series, reason):
    result = fit_by_rule(series, WHOLE, order=2)
    assert result.chosen is None
    assert not result.coefficient(1).known
    assert reason in result.coefficient(1).note


def test_only_matching_and_the_gap_have_half_powers_unless_tested():
    forms = {name: Form.of(problem, fixed=(0,)) for name, problem in PROBLEMS_AND_GAP.items()}
    assert forms == {"mp": HALVES, "gap": HALVES, "ap": WHOLE, "fmp": WHOLE, "lmp": WHOLE}


@pytest.mark.parametrize(
    "arrays", [(N, N[1:], ERRORS), (-N, N, ERRORS), (N, N, 0 * ERRORS), (N, N * np.nan, N)]
)
def test_a_bad_series_is_refused(arrays):
    with pytest.raises(ValueError, match="series"):
        rm.fit_sizes("ap", *arrays)


def test_a_fit_of_few_sizes_covers_the_term_that_it_leaves_out():
    n, errors, rng = np.array([16.0, 32, 64, 128, 512]), np.full(5, 0.01), np.random.default_rng(4)
    series = (noisy(rng, 1 - 3 / n + 2e4 / n**3, n, errors) for _ in range(200))
    limits = [fit_few_sizes(one).coefficient(0) for one in series]
    assert np.mean([abs(limit.value - 1) < 2 * limit.statistical for limit in limits]) < 0.5
    assert np.mean([abs(limit.value - 1) < 2 * limit.error for limit in limits]) > 0.95


def test_fit_sizes_takes_the_users_numbers_in_any_order_and_with_repeats():
    rng, truth = np.random.default_rng(5), {0: 0.8, 1: 1.0, 1.5: -3.0, 2: 5.0}
    n, errors = np.tile(N, 2)[::-1], np.tile(ERRORS, 2)[::-1]
    costs = rng.normal(sum(c * n**-p for p, c in truth.items()), errors)
    free = rm.fit_sizes("mp", list(n), list(costs), list(errors))
    held = rm.fit_sizes("mp", n, costs, errors, fixed={0: rm.Estimate(0.8, 0), 1: 1})
    assert (list(free), list(held)) == ([0, 1, 1.5, 2], [1.5, 2])
    for fit in (free, held):
        assert all(abs(fit[p].value - truth[p]) < 3 * fit[p].error for p in fit)
    assert held[1.5].error < free[1.5].error / 2
    with pytest.raises(ValueError, match="3 sizes, and it needs 6"):
        rm.fit_sizes("mp", n[:3], costs[:3], errors[:3])


def test_chi2_counts_every_point_of_a_repeated_size():
    n, errors = np.tile(N, 2), np.tile(ERRORS, 2)
    costs = np.random.default_rng(6).normal(0.8 + 1 / n, errors)
    fit = rm.fit_sizes("ap", n, costs, errors).chosen
    used = n >= fit.min_size
    assert fit.chi2 == pytest.approx(np.sum(((costs - fit.at(n)[0]) / errors)[used] ** 2))
    assert fit.dof == used.sum() - len(fit.powers)
    with pytest.raises(ValueError, match="reject every form"):
        rm.fit_sizes("ap", n, costs + 10 * errors * np.repeat([1, -1], len(N)), errors)
    with pytest.raises(ValueError, match="3 sizes, and it needs 5"):
        rm.fit_sizes("ap", *(np.tile(column[:3], 4) for column in (n, costs, errors)))


@pytest.mark.parametrize("column", range(3))
def test_a_masked_point_is_left_out(column):
    columns = [N, np.random.default_rng(7).normal(0.8 + 1 / N, ERRORS), ERRORS]
    expected = rm.fit_sizes("ap", *(one[N != 64] for one in columns))
    for hidden in (np.nan, 1.5):
        columns[column] = np.ma.array(np.where(N == 64, hidden, columns[column]), mask=N == 64)
        assert dict(rm.fit_sizes("ap", *columns)) == dict(expected)


def test_fit_sizes_takes_estimates():
    costs = np.random.default_rng(8).normal(0.8 + 1 / N, ERRORS)
    estimates, expected = (
        list(map(rm.Estimate, costs, ERRORS)),
        rm.fit_sizes("ap", N, costs, ERRORS),
    )
    for given in (estimates, np.array(estimates), iter(estimates), pd.Series(estimates, index=N)):
        assert dict(rm.fit_sizes("ap", N, given)) == dict(expected)
    assert dict(rm.fit_sizes("ap", N, estimates, ERRORS)) == dict(expected)
    masked = rm.fit_sizes("ap", N, np.ma.array(estimates, mask=N == 16))
    assert dict(masked) == dict(rm.fit_sizes("ap", N[1:], estimates[1:]))
    with pytest.raises(ValueError, match="needs errors"):
        rm.fit_sizes("ap", N, costs)
