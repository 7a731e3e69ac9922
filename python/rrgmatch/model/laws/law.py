"""A law of weights, known through its distribution function."""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from rrgmatch.model.laws.inversion import RAREST, Floats, Formula, invert
from rrgmatch.model.laws.table import QuantileTable

LEAST_ATOM = 1e-4
"""A single value with this probability or more counts as an atom of the law."""


@dataclass(frozen=True)
class Law:
    """The law of a variable X. On a graph of degree z, a weight is X z/2.

    Parameters
    ----------
    name
        What messages call it. Only the formulas decide how the law is treated.
    upper
        End of the support, possibly infinite.
    cdf, pdf
        The distribution function and the density on the support, as functions of an array.
        At very large z, ``cdf`` must keep its relative accuracy where it is small.
    lower
        Start of the support, possibly infinite.
    sf
        1 − ``cdf``, if there is a more accurate formula for it.

    Examples
    --------
    >>> ramp = Law("ramp", 2.0, lambda x: x - x**2 / 4, lambda x: 1 - x / 2)
    >>> float(ramp.quantile(0.75).round(12))
    1.0
    """

    name: str
    upper: float
    cdf: Formula = field(repr=False, hash=False)
    pdf: Formula = field(repr=False, hash=False)
    _: KW_ONLY
    lower: float = 0.0
    sf: Formula | None = field(default=None, repr=False, hash=False)

    def __post_init__(self) -> None:
        if not self.lower < self.upper:
            raise ValueError(f"the {self.name} law needs more than one value: lower < upper")

    @property
    def built_in(self) -> bool:
        """Whether this is one of the laws that the core has a formula for."""
        return self in BUILT_IN

    @property
    def stream_name(self) -> str:
        """What stands for the law in the key of a random stream."""
        if self.built_in:
            return self.name
        return f"{self.name}:" + ",".join(f"{x:.6g}" for x in self.quantile([0.3, 0.7]))

    @property
    def standard(self) -> tuple["Law", float, float]:
        """(the law of Y, loc, scale) with X = loc + scale Y. Y keeps its digits if loc is huge."""
        return self, 0.0, 1.0

    @property
    def quick(self) -> "Law":
        """The same law for the exact methods, which need its cdf often but only to about 1e-16."""
        return self

    def distribution(self, x: ArrayLike) -> Floats:
        """Return P(X ≤ x)."""
        return self._on_support(self.cdf, x, below=0.0, above=1.0)

    def survival(self, x: ArrayLike) -> Floats:
        """Return P(X > x).

        Parameters
        ----------
        x : array_like
            Values of X, inside or outside its support.

        Returns
        -------
        ndarray
            The probabilities, in the shape of `x`.
        """
        if self.sf is None:
            return 1.0 - self.distribution(x)
        return self._on_support(self.sf, x, below=1.0, above=0.0)

    def density(self, x: ArrayLike) -> Floats:
        """Return the probability density at `x`, which is 0 outside the support."""
        return self._on_support(self.pdf, x, below=0.0, above=0.0)

    def quantile(self, p: ArrayLike) -> Floats:
        """Return the least x with P(X ≤ x) ≥ p, for p from `RAREST` to 1 − `RAREST`."""
        return invert(self.distribution, p, *self.span)

    def upper_quantile(self, q: ArrayLike) -> Floats:
        """Return `quantile` at 1 − q, without rounding a small q."""
        return invert(lambda x: -self.survival(x), -np.asarray(q, dtype=float), *self.span)

    def mean_minimum(self, count: int) -> float:
        """Return the mean of the least of several draws of X.

        Parameters
        ----------
        count : int
            The number of independent draws.

        Returns
        -------
        float
            The mean. The cheapest weight at a vertex has z/2 times that for z draws.

        Examples
        --------
        >>> round(UNIFORM.mean_minimum(3), 12)
        0.25
        """
        if not self.built_in:
            law, loc, scale = self.standard
            table = QuantileTable.of(law, count)
            return loc + scale * (table.origin + table.unit * table.mean_minimum(count))
        edges = np.minimum(np.append(0.0, 2.0 ** np.arange(40) / count), self.upper)
        nodes, weights = np.polynomial.legendre.leggauss(24)
        half = np.diff(edges)[:, None] / 2
        x = edges[:-1, None] + half * (1 + nodes)
        return float(np.sum(half * weights * self.survival(x) ** count))

    @cached_property
    def span(self) -> tuple[float, float]:
        """The support, with an infinite end moved in to where less than `RAREST` lies beyond."""
        middle = min(max(0.0, self.lower), self.upper)
        low = self._end(self.lower, middle, self.distribution)
        high = self._end(self.upper, middle, self.survival)
        rise = self.distribution(np.linspace(low, high, 257))
        if not (np.diff(rise, prepend=0.0) > -1e-9).all() or not abs(rise[-1] - 1) < 1e-9:
            raise ValueError(f"the {self.name} law's cdf must rise from 0 to 1 on its support")
        return low, high

    @cached_property
    def has_atom(self) -> bool:
        """Whether a single floating-point number has a probability of `LEAST_ATOM` or more."""
        law = self.standard[0]
        marks = law.quantile(np.linspace(RAREST, 1 - RAREST, 513))
        low, high = marks[:-1], marks[1:]
        for _ in range(64):  # bisect between quantiles, towards the likelier half
            middle = low / 2 + high / 2
            ends = law.distribution([low, middle, high])
            left = 2 * ends[1] >= ends[0] + ends[2]
            low, high = np.where(left, low, middle), np.where(left, middle, high)
        x = np.concatenate([marks, high, [0.0]])
        before = np.minimum(np.nextafter(x, -np.inf), x - 1e-300)
        return bool((law.distribution(x) - law.distribution(before)).max() >= LEAST_ATOM)

    @cached_property
    def tail_index(self) -> float:
        """α if the heavier tail falls as |x|^(−α), judged between probabilities 1e-9 and 1e-12."""
        law, p = self.standard[0], np.array([0.5, 2.0**-30, 2.0**-40])
        tails = [abs(x[1:] - x[0]) for x in (law.quantile(p), law.upper_quantile(p))]
        octaves = max(math.log2(far / near) if near > 0 else 0.0 for near, far in tails)
        return 10 / octaves if octaves > 0 else math.inf

    def _on_support(self, formula: Formula, x: ArrayLike, below: float, above: float) -> Floats:
        x = np.asarray(x, dtype=float)
        with np.errstate(all="ignore"):
            inside = formula(np.clip(x, self.lower, self.upper))
        return np.where(x < self.lower, below, np.where(x > self.upper, above, inside))

    def _end(self, end: float, middle: float, beyond: Callable[[float], Floats]) -> float:
        if math.isfinite(end):
            return float(end)
        for power in range(1000):
            x = middle + math.copysign(2.0**power, end)
            if beyond(x) <= RAREST:
                return x
        raise ValueError(f"the {self.name} law's cdf must rise from 0 to 1 on its support")


def _exponential_cdf(x: Floats) -> Floats:
    return -np.expm1(-x)


def _exponential_pdf(x: Floats) -> Floats:
    return np.exp(-x)


EXPONENTIAL = Law("exponential", math.inf, _exponential_cdf, _exponential_pdf)
UNIFORM = Law("uniform", 1.0, np.positive, np.ones_like)
BUILT_IN = (EXPONENTIAL, UNIFORM)
"""``cpp/model/law.hpp`` has a formula for each, under the same name."""
