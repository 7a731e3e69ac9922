"""One weighted fit of a sum of powers of 1/N, and of another such sum times (−1)^N."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch.model.estimate import Estimate

Powers = tuple[float, ...]
"""Exponents p of the terms N^(-p); 0 is the limit N → ∞."""
Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Series:
    """Independent estimates of one quantity by rising size. `of` builds and checks one.

    A size may be repeated. The series' length is the number of different sizes.
    """

    sizes: Floats
    values: Floats
    errors: Floats

    @classmethod
    def of(cls, sizes: ArrayLike, values: ArrayLike, errors: ArrayLike) -> "Series":
        """Sort estimates by size. One with a masked size, value or error is left out."""
        columns = (sizes, values, errors)
        n, y, sigma = (np.asarray(column, dtype=float) for column in columns)
        if not (n.ndim == 1 and n.shape == y.shape == sigma.shape):
            raise ValueError("a series needs one value and one error per size")
        kept = ~np.any([np.ma.getmaskarray(np.ma.asarray(column)) for column in columns], axis=0)
        n, y, sigma = n[kept], y[kept], sigma[kept]
        if not np.all(np.isfinite(n) & np.isfinite(y) & np.isfinite(sigma) & (sigma > 0)):
            raise ValueError("a series needs finite sizes and values, and positive errors")
        if np.any(n <= 0):
            raise ValueError("the sizes of a series must be positive")
        order = np.argsort(n, kind="stable")
        return cls(n[order], y[order], sigma[order])

    def __len__(self) -> int:
        return len(set(self.sizes.tolist()))

    def by_parity(self) -> tuple["Series", "Series"]:
        """Return the even sizes, and the odd ones."""
        odd = self.sizes % 2 == 1
        return self._where(~odd), self._where(odd)

    def from_size(self, min_size: float) -> "Series":
        """Drop the sizes below `min_size`."""
        return self._where(self.sizes >= min_size)

    def at_sizes(self, sizes: ArrayLike) -> "Series":
        """Keep only these sizes."""
        return self._where(np.isin(self.sizes, sizes))

    def _where(self, kept: NDArray[np.bool_]) -> "Series":
        return Series(self.sizes[kept], self.values[kept], self.errors[kept])

    def without(self, known: Mapping[float, float]) -> "Series":
        """Subtract exactly known terms, given as {power: coefficient}."""
        terms = sum(coefficient * self.sizes**-power for power, coefficient in known.items())
        return Series(self.sizes, self.values - terms, self.errors)


@dataclass(frozen=True, eq=False)
class Fit:
    """The coefficients of Σ c_p N^(-p) + (−1)^N Σ d_p N^(-p), the c first and then the d.

    The covariance is never rescaled by χ².
    """

    powers: Powers
    coefficients: Floats
    covariance: Floats
    chi2: float
    dof: int
    min_size: int
    max_size: int
    alternating: Powers = ()
    """The powers of the second sum. It is fitted only where there are sizes of both parities."""
    parity: str = ""
    """Is "even" or "odd" if the cost alternates and the fit holds for that parity alone."""

    @property
    def p_value(self) -> float:
        """The chance of a larger χ² if the form is right; NaN with no degree of freedom."""
        from scipy.special import chdtrc  # here, so that a sampling job need not load scipy

        return float(chdtrc(self.dof, self.chi2)) if self.dof else float("nan")

    def estimate(self, power: float, steady: float = 1, alternating: float = 1) -> Estimate:
        """Return the coefficient of N^(-power) for even N, with its statistical error.

        The other arguments weigh its two parts: `alternating=-1` gives it for odd N.
        """
        if power not in self.powers + self.alternating:
            raise ValueError(f"the fit has no term N^(-{power})")
        parts = np.repeat([steady, alternating], [len(self.powers), len(self.alternating)])
        weights = parts * np.equal(self.powers + self.alternating, power)
        variance = float(weights @ self.covariance @ weights)
        return Estimate(float(self.coefficients @ weights), math.sqrt(max(variance, 0)))

    def covers(self, sizes: Floats) -> NDArray[np.bool_]:
        """Return which sizes are in its range, and of a parity for which it holds."""
        other = {"even": 1, "odd": 0}.get(self.parity, -1)
        return np.asarray((sizes >= self.min_size) & (sizes % 2 != other))

    def terms(self, sizes: Floats, odd: bool | None = None) -> Floats:
        """Return what multiplies each coefficient, a row for each size."""
        return _terms(sizes, self.powers, self.alternating, odd)

    def at(self, sizes: Floats, odd: bool | None = None) -> tuple[Floats, Floats]:
        """Return the fitted sum at some sizes, and its statistical variance.

        Each size has its own parity, unless `odd` chooses one of the two smooth curves.
        """
        terms = self.terms(sizes, odd)
        variance = np.einsum("ip,pq,iq->i", terms, self.covariance, terms)
        return terms @ self.coefficients, variance.clip(0)


def fit_powers(series: Series, powers: Powers, alternating: Powers = ()) -> Fit:
    """Fit these powers of 1/N, and the `alternating` ones times (−1)^N, by weighted least squares.

    Examples
    --------
    >>> n = np.array([16.0, 32, 64, 128])
    >>> fit = fit_powers(Series(n, 0.8 + 1 / n, np.full(4, 1e-4)), (0, 1))
    >>> print(fit.estimate(0), fit.estimate(1), fit.dof)
    0.80000(9) 1.000(2) 2
    """
    if len(series) < (count := len(powers) + len(alternating)):
        raise ValueError(f"{count} terms cannot be fitted to {len(series)} sizes")
    design = _terms(series.sizes, powers, alternating) / series.errors[:, None]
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
        dof=len(series.sizes) - count,
        min_size=int(series.sizes[0]),
        max_size=int(series.sizes[-1]),
        alternating=alternating,
    )


def _terms(sizes: Floats, powers: Powers, alternating: Powers, odd: bool | None = None) -> Floats:
    terms: Floats = sizes[:, None] ** -np.array(powers + alternating, dtype=float)
    terms[:, len(powers) :] *= np.where(sizes[:, None] % 2 == 1 if odd is None else odd, -1, 1)
    return terms
