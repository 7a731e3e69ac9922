"""A law of weights, known through its distribution function."""

import math
import warnings
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field, fields
from decimal import Context, Decimal, localcontext
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from rrgmatch.model.laws.inversion import RAREST, Floats, Formula, invert
from rrgmatch.model.laws.table import QuantileTable

SLACK = 1e-9
"""A probability may be off by this much, through rounding."""
LEAST_ATOM = 1e-4
"""A single value with this probability or more counts as an atom of the law."""


@dataclass(frozen=True, eq=False)
class Law:
    """The law of a variable X. On a graph of degree z, a weight is X z/2.

    Its random numbers, like those of a frozen distribution of your own, follow from its name and
    its quantiles at 0.3 and 0.7. If two laws share these, give them different seeds.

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
        Start of the support, possibly infinite. For an atom there, ``cdf`` must be 0 below it.
        A formula that may or may not mean an atom is taken as one, with a warning.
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
    cdf: Formula = field(repr=False)
    pdf: Formula = field(repr=False)
    _: KW_ONLY
    lower: float = 0.0
    sf: Formula | None = field(default=None, repr=False)

    revision = 0
    """How often a fault in drawing this law was mended. Earlier results must not count."""

    def __post_init__(self) -> None:
        if not self.lower < self.upper:
            raise ValueError(f"the {self.name} law needs more than one value: lower < upper")

    def __eq__(self, other: object) -> bool:
        """Compare values too: one function gives another law once a variable in it has changed."""
        if self is other or not isinstance(other, Law):
            return self is other
        alike = all(getattr(self, key.name) == getattr(other, key.name) for key in fields(Law))
        return alike and np.array_equal(self._profile, other._profile)

    def __hash__(self) -> int:
        return hash((self.name, self.lower, self.upper))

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
        """Split X into loc + scale Y, as (law of Y, loc, scale). A huge loc costs Y no digits."""
        return self, 0.0, 1.0

    @property
    def quick(self) -> "Law":
        """The same law with a faster cdf, if there is one. Its absolute error is about 1e-16."""
        return self

    def atoms(self) -> Floats | None:
        """Return all the values of a discrete law in order, if they are known and not too many."""
        return None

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
        if self.built_in:
            return built_in_minimum(self, count)
        law, loc, scale = self.standard
        table = QuantileTable.of(law, count)
        return loc + scale * (table.origin + table.unit * table.mean_minimum(count))

    @cached_property
    def span(self) -> tuple[float, float]:
        """The support, with an infinite end moved in to where less than `RAREST` lies beyond.

        Every use of a law starts here, so this is where its formulas are checked.
        """
        x, rise = self._profile
        refusal = f"the {self.name} law's cdf must rise from 0 to 1 on its support, but"
        if (falls := np.flatnonzero(~(np.diff(rise, prepend=0.0) > -SLACK))).size:
            raise ValueError(f"{refusal} it falls to {rise[falls[0]]:.9g} at {x[falls[0]]:g}")
        if not abs(rise[-1] - 1) < SLACK:
            raise ValueError(f"{refusal} it is {rise[-1]:.10g} at {x[-1]:g}: is upper= right?")
        self._check_formulas(x[0], x[-1])
        return float(x[0]), float(x[-1])

    @cached_property
    def has_atom(self) -> bool:
        """Whether a single floating-point number has a probability of `LEAST_ATOM` or more."""
        law = self.standard[0].quick
        marks = law.quantile(np.linspace(RAREST, 1 - RAREST, 513))
        low, high = marks[:-1], marks[1:]
        for _ in range(64):  # bisect between quantiles, towards the likelier half
            middle = low / 2 + high / 2
            halves = np.diff(law.distribution([low, middle, high]), axis=0)
            left, likely = halves[0] >= halves[1], halves.max(axis=0) >= LEAST_ATOM
            low, high = np.where(left, [low, middle], [middle, high])[:, likely]
            if not likely.any():
                break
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

    @cached_property
    def _profile(self) -> tuple[Floats, Floats]:
        """Even steps across the span, and the cdf at each."""
        low = self._end(self.lower, self.distribution)
        x = np.linspace(low, self._end(self.upper, self.survival), 257)
        return x, self.distribution(x)

    @property
    def _middle(self) -> float:
        """The point of the support that is nearest to 0."""
        return min(max(0.0, self.lower), self.upper)

    def _check_formulas(self, low: float, high: float) -> None:
        """Refuse formulas that contradict the support, or each other."""
        if math.isfinite(self.lower):
            self._check_start(high)
        else:
            self._check_beyond(low, level=0.0)
        if not math.isfinite(self.upper):
            self._check_beyond(high, level=1.0)
        x, rise = self._profile
        if not (abs(rise + self.survival(x) - 1) < 10 * SLACK).all():
            raise ValueError(f"the {self.name} law's sf is not 1 − cdf")

    def _check_start(self, high: float) -> None:
        """Refuse a cdf that puts weight below `lower`. It may jump there, which is an atom."""
        lower = float(self.lower)
        start = float(self._cdf_anywhere(np.array([lower]))[0])
        if not start > SLACK:
            return
        median = invert(lambda x: self.cdf(np.maximum(x, lower)), (1 + start) / 2, lower, high)
        gaps = max(abs(lower), float(median) - lower, 1e-280) * 2.0 ** np.arange(-40, 40)
        below = self._cdf_anywhere(lower - gaps)
        if not below[0] > SLACK:
            return
        cause = f"the {self.name} law's cdf is already {start:.3g} at lower = {lower:g}"
        advice = "Give lower= where the law starts, which may be -inf"
        if not (np.diff(below) > SLACK).any() and abs(np.nanmin(below)) <= SLACK:
            raise ValueError(f"{cause}, so it has weights below that. {advice}")
        # Further down the formula is no cdf, so it may be meant for the support alone.
        atom = f"which is taken as an atom there. {advice}; or make the cdf 0 below the atom"
        warnings.warn(f"{cause}, {atom}", stacklevel=2)

    def _check_beyond(self, end: float, level: float) -> None:
        """Refuse a cdf that reaches 0 or 1 at `end`, and leaves it again further out."""
        x = self._middle + (end - self._middle) * np.array([1.01, 1.1, 1.5, 2, 4])
        values = self._cdf_anywhere(x)
        if (wrong := np.flatnonzero(abs(values - level) > SLACK)).size:
            raise ValueError(
                f"the {self.name} law's cdf reaches {level:g}, but is {values[wrong[0]]:.3g} at "
                f"{x[wrong[0]]:.3g}. Give {'upper' if level else 'lower'}= where the formula ends"
            )

    def _cdf_anywhere(self, x: Floats) -> Floats:
        """Evaluate the user's formula where it need not hold: NaN if it refuses."""
        try:
            with np.errstate(all="ignore"):
                return np.broadcast_to(np.asarray(self.cdf(x), dtype=float), x.shape)
        except (ArithmeticError, LookupError, ValueError):
            return np.full_like(x, math.nan)

    def _on_support(self, formula: Formula, x: ArrayLike, below: float, above: float) -> Floats:
        x = np.asarray(x, dtype=float)
        with np.errstate(all="ignore"):
            inside = formula(np.clip(x, self.lower, self.upper))
        return np.where(x < self.lower, below, np.where(x > self.upper, above, inside))

    def _end(self, end: float, beyond: Callable[[float], Floats]) -> float:
        if math.isfinite(end):
            return float(end)
        for power in range(1000):
            x = self._middle + math.copysign(2.0**power, end)
            if beyond(x) <= RAREST:
                return x
        raise ValueError(
            f"the {self.name} law's cdf must rise from 0 to 1 on its support, but its tail "
            f"towards {end} never vanishes"
        )


def _exponential_cdf(x: Floats) -> Floats:
    return -np.expm1(-x)


def _exponential_pdf(x: Floats) -> Floats:
    return np.exp(-x)


EXPONENTIAL = Law("exponential", math.inf, _exponential_cdf, _exponential_pdf)
UNIFORM = Law("uniform", 1.0, np.positive, np.ones_like)
BUILT_IN = (EXPONENTIAL, UNIFORM)
"""``cpp/model/formula.hpp`` has a formula for each, under the same name."""


def built_in_minimum(law: Law, count: int, cap: float = math.inf) -> float:
    """Return the mean of the least of `cap` and `count` draws of a built-in law."""
    if cap <= 1e-30:  # no draw is negative, and the formulas would lose their digits near 0
        return cap
    with localcontext(Context(prec=60)):  # decimals round alike on every processor
        if law == EXPONENTIAL:
            return float((1 - Decimal(-count * cap).exp()) / int(count))
        return float((1 - (1 - Decimal(min(cap, 1.0))) ** int(count + 1)) / int(count + 1))
