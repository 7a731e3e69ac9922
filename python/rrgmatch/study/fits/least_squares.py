"""One weighted fit of a sum of powers of 1/N."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtrc

from rrgmatch.model.estimate import Estimate

Powers = tuple[float, ...]
"""Exponents p of the terms N^(-p); 0 is the limit N → ∞."""


@dataclass(frozen=True, eq=False)
class Series:
    """Independent estimates of one cost at increasing sizes."""

    sizes: NDArray[np.float64]
    values: NDArray[np.float64]
    errors: NDArray[np.float64]

    def __post_init__(self) -> None:
        if not (self.sizes.shape == self.values.shape == self.errors.shape):
            raise ValueError("a series needs one value and one error per size")
        if not (np.all(self.sizes > 0) and np.all(np.diff(self.sizes) > 0)):
            raise ValueError("the sizes of a series must be positive and increasing")
        if not np.all(np.isfinite(self.values) & np.isfinite(self.errors) & (self.errors > 0)):
            raise ValueError("a series needs finite values and positive errors")

    def __len__(self) -> int:
        return len(self.sizes)

    def from_size(self, min_size: float) -> "Series":
        """Drop the sizes below `min_size`."""
        kept = self.sizes >= min_size
        return Series(self.sizes[kept], self.values[kept], self.errors[kept])

    def without(self, known: Mapping[float, float]) -> "Series":
        """Subtract exactly known terms, given as {power: coefficient}."""
        terms = sum(coefficient * self.sizes**-power for power, coefficient in known.items())
        return Series(self.sizes, self.values - terms, self.errors)


@dataclass(frozen=True, eq=False)
class Fit:
    """The coefficients of Σ c_p N^(-p). The covariance is never rescaled by χ²."""

    powers: Powers
    coefficients: NDArray[np.float64]
    covariance: NDArray[np.float64]
    chi2: float
    dof: int
    min_size: int
    max_size: int

    @property
    def p_value(self) -> float:
        """The chance of a larger χ² if the form is right; NaN with no degree of freedom."""
        return float(chdtrc(self.dof, self.chi2)) if self.dof else float("nan")

    def estimate(self, power: float) -> Estimate:
        """Return the coefficient of N^(-power) with its statistical error."""
        k = self.powers.index(power)
        return Estimate(self.coefficients[k], np.sqrt(self.covariance[k, k]))


def fit_powers(series: Series, powers: Powers) -> Fit:
    """Fit Σ c_p N^(-p) by weighted least squares.

    Parameters
    ----------
    series : Series
        At least as many sizes as there are powers.
    powers : tuple of float
        The exponents p.

    Examples
    --------
    >>> n = np.array([16.0, 32, 64, 128])
    >>> fit = fit_powers(Series(n, 0.8 + 1 / n, np.full(4, 1e-4)), (0, 1))
    >>> print(fit.estimate(0), fit.estimate(1), fit.dof)
    0.80000(9) 1.000(2) 2
    """
    if len(series) < len(powers):
        raise ValueError(f"{len(powers)} terms cannot be fitted to {len(series)} sizes")
    design = series.sizes[:, None] ** -np.array(powers, dtype=float) / series.errors[:, None]
    target = series.values / series.errors
    # The columns are nearly parallel: scale them and use QR, never the normal equations.
    scale = np.linalg.norm(design, axis=0)
    q, r = np.linalg.qr(design / scale)
    inverse = np.linalg.inv(r) / scale[:, None]
    projection = q.T @ target
    return Fit(
        powers,
        coefficients=inverse @ projection,
        covariance=inverse @ inverse.T,
        chi2=float(np.sum((target - q @ projection) ** 2)),
        dof=len(series) - len(powers),
        min_size=int(series.sizes[0]),
        max_size=int(series.sizes[-1]),
    )
