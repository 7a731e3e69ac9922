"""Means of correlated series, with errors that cover the correlation."""

import math

import numpy as np
from numpy.polynomial import polynomial

from rrgmatch.sampling.sampler import Floats

BATCHES_PER_MODE = 10


def series_mean(sums: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """Return the mean of a series and the variance of that mean, in the shape of one batch.

    `sums` has a row for each of ten or more successive batches, which have `counts` terms.

    The variance is the power of the series at zero frequency, read from the slowest tenth of
    its cosine modes. That is too low by a share of about (correlation time × frequency)². The
    scatter of as many long batches would be too low by the first power of that small number.

    Examples
    --------
    >>> mean, variance = series_mean(np.tile([1.0, 3.0], 50), np.ones(100))
    >>> float(mean), bool(variance < 1e-3)
    (2.0, True)
    """
    batches, total = len(counts), counts.sum()
    mean = sums.sum(axis=0) / total
    residuals = sums - np.multiply.outer(counts, mean)
    # Mode m is Σ_b residual_b cos(πm (b + 1/2)/batches). A matrix product would give other last
    # bits on another processor.
    cosines, steps = _cosines(2 * batches), 2 * np.arange(batches) + 1
    amplitudes = [
        (cosines[mode * steps % len(cosines)] * residuals.T).T.sum(axis=0)
        for mode in range(1, batches // BATCHES_PER_MODE + 1)
    ]
    return mean, 2 * np.mean(np.square(amplitudes), axis=0) / total**2


def _cosines(n: int) -> Floats:
    """Return cos(πk/n) for k < 2n by Taylor's series: `np.cos` differs between processors."""
    taylor = [(-1) ** j / math.factorial(2 * j) for j in range(16)]
    return np.asarray(-polynomial.polyval((np.pi * (np.arange(2 * n) / n - 1)) ** 2, taylor))
