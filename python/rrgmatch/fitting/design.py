"""Before any data: the errors that the fit rule will quote, and which sizes lower them most.

Both are for the 1/N coefficient of a cost whose limit is known.
"""

from typing import NamedTuple

import numpy as np

from rrgmatch.fitting.least_squares import Fit, Floats, Series, fit_powers
from rrgmatch.fitting.rule import MAX_GUARD_SIGMAS, Form, Lengths, guard_sigmas
from rrgmatch.model.problems import Problem

LEAST_SHARE = 0.2
"""Every size gets at least this part of the mean time, so that χ² still tests the fit's form."""
_ROUNDS = 30
_STEADY_SHARE = 0.02
"""The part of the fractional cost's higher terms that keeps its sign at odd N, found at z = 4."""
_LARGEST_OF_SEVERAL = 1.1
"""The fit-range error is the largest of several shifts, which on made-up series adds a tenth."""


class ErrorForecast(NamedTuple):
    """The typical errors of a fitted coefficient."""

    statistical: float
    total: float
    """With the fit-range error."""


def forecast_errors(
    problem: Problem, sizes: Floats, variances: Floats, order: int, scale: float = 1.0
) -> ErrorForecast:
    """Return the errors to expect if the cost at each of the rising `sizes` has this variance.

    The rule takes the most precise fit whose guard is too small to be seen. A typical series
    stands in for the data: its terms are `scale` times those under the exponential law. A shift
    to a neighbouring fit is then mostly noise, so the widest neighbour sets the total error.
    """
    form, guessed = Form.of(problem, fixed=(0,)), []
    series = Series(sizes, typical_terms(problem, sizes) * scale, variances**0.5)
    longest = min(form.longest(order), max(map(len, series.by_parity())) - len(form.leading) - 1)
    for lengths in form.lengths(series, range(1, max(longest, 1) + 1)):
        for start in sizes[0] * np.array([1, 1.5, 2]):
            fit = _fit(series, form, lengths, start)
            excess = max(guard_sigmas(fit) - MAX_GUARD_SIGMAS, 0)
            guessed.append((excess, fit.covariance[0, 0], lengths, fit.min_size))
    _, variance, lengths, start = min(guessed)
    longer = (one for one in form.adjacent(series, lengths) if sum(one) > sum(lengths))
    neighbours = [_fit(series, form, one, start) for one in longer]
    neighbours.append(_fit(series, form, lengths, 2 * start))
    widest = max(fit.covariance[0, 0] for fit in neighbours)
    return ErrorForecast(variance**0.5, _LARGEST_OF_SEVERAL * widest**0.5)


def best_shares(problem: Problem, sizes: Floats, variances: Floats) -> Floats:
    """Return the share of the time that each size should get, from its variance after unit time.

    The fit-range error comes mostly from the fits that start at twice the first size, so aim at
    those. A coefficient is a weighted sum of the data, and its variance is least if the time at
    each size goes as |weight| × noise. The weights depend on the times in turn, so this repeats.

    Examples
    --------
    >>> from rrgmatch.model.problems import FRACTIONAL
    >>> n = 16.0 * 2 ** np.arange(7)
    >>> best_shares(FRACTIONAL, n, 1 + 40 / n).round(2).tolist()
    [0.03, 0.03, 0.03, 0.08, 0.14, 0.23, 0.46]
    """
    form, shares = Form.of(problem, fixed=(0,)), np.ones(len(sizes))
    # The smaller the first size, the more terms the rule needs.
    likely = 1 + (sizes[0] < 14) + (sizes[0] < 32 and not (problem.half_powers or problem.loopy))
    # Nearly all of the fractional cost's higher terms alternate, so its steady series is short.
    both = form.sees_parity(Series(sizes, sizes, sizes))
    steady = 1 if both and not form.faintly else likely
    for _ in range(_ROUNDS):
        series, gain = Series(sizes, 0 * sizes, (variances / shares) ** 0.5), 0 * sizes
        for more in (0, 1):
            fit = _fit(series, form, (int(steady + more), int(likely + more)), 2 * sizes[0])
            weights = fit.terms(sizes) @ fit.covariance[0] / series.errors**2
            gain += fit.covers(sizes) * weights**2 * variances / fit.covariance[0, 0]
        shares = np.maximum(gain**0.5 / np.mean(gain**0.5), LEAST_SHARE)
    return np.asarray(shares / shares.sum())


def _fit(series: Series, form: Form, lengths: Lengths, start: float) -> Fit:
    """Fit series of these lengths from the size `start`, or as near as leaves a test of χ²."""
    for fewer in range(max(lengths) + 1):
        shorter = (max(lengths[0] - fewer, 0), max(lengths[1] - fewer, 0))
        for first in series.sizes[series.sizes <= start][::-1]:
            if fit := form.fit(series.from_size(first), shorter):
                return fit
    return fit_powers(series, form.leading)


def typical_terms(problem: Problem, n: Floats) -> Floats:
    """A rough shape of the terms beyond 1/N. It sets how long a series the rule will need."""
    if problem.half_powers:
        return 3 / n / (n**0.5 + 1)
    if problem.fractional and not problem.loopy and problem.penalty is None:
        return np.asarray(np.where(n % 2, -1 + _STEADY_SHARE, 1) * 5 / n / (n + 5))
    return (0.15 if problem.loopy else 5) / n / (n + 5)
