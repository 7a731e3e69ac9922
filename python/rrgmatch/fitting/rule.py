"""The rule that picks one fit among all truncations and size ranges.

It sees the data and the list of powers, never an expected value. A fit is *settled* when it
describes the data and its last term, the guard, is not needed. The guard stays in: without it the
error would not cover a term just too small to be seen. The most precise settled fit is chosen, and
its fit-range error is the largest shift to a neighbouring fit.

A cost that depends on the parity of N has a second series, times (−1)^N. It has its own length
and its own guard.
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field, replace
from itertools import product

from rrgmatch.fitting.least_squares import Fit, Powers, Series, fit_powers
from rrgmatch.model.problems import Problem
from rrgmatch.model.value import Value

MIN_P_VALUE = 0.01
MAX_GUARD_SIGMAS = 2.0
LEAST_OF_A_PARITY = 3
"""Fewer sizes would be fitted exactly by a term (−1)^N/N² and its guard, and so tell nothing."""

Lengths = tuple[int, int]
"""The number of terms beyond 1/N², in the steady series and in the alternating one."""


@dataclass(frozen=True)
class Form:
    """The powers up to 1/N², which are always fitted, and the spacing of those beyond.

    Examples
    --------
    >>> Form((1, 1.5, 2), step=0.5).powers(extra=2)
    (1, 1.5, 2, 2.5, 3.0)
    """

    leading: Powers
    step: float
    alternates: bool = field(default=False, compare=False)
    """Whether the terms from 1/N² on may depend on the parity of N."""
    faintly: bool = field(default=False, compare=False)
    """Whether that dependence dies out quickly, as it does where a vertex may stay alone."""

    @classmethod
    def of(cls, problem: Problem, fixed: Collection[float], half_power: bool = False) -> "Form":
        """Return the form of a problem's cost, less the `fixed` powers, which are known.

        `half_power` adds an N^(-3/2) term where none is expected, as a test.
        """
        powers = (0, 1, 1.5, 2) if problem.half_powers or half_power else (0, 1, 2)
        leading, step = (
            tuple(p for p in powers if p not in fixed),
            0.5 if problem.half_powers else 1,
        )
        faintly = problem.loopy or problem.penalty is not None
        return cls(leading, step, problem.fractional or faintly, faintly)

    @property
    def least_sizes(self) -> int:
        """The sizes that the rule needs: for the leading powers, the guard and a test of χ²."""
        return len(self.leading) + 2

    def longest(self, order: int) -> int:
        """Return the most terms beyond the leading ones: those up to N^(-order), and a guard."""
        return round((order - 2) / self.step) + 1

    def powers(self, extra: int) -> Powers:
        """Return the leading powers and the next `extra` ones."""
        return self.leading + tuple(2 + self.step * k for k in range(1, extra + 1))

    def sees_parity(self, series: Series) -> bool:
        """Return whether the series has enough sizes of each parity to fit both."""
        return self.alternates and min(map(len, series.by_parity())) >= LEAST_OF_A_PARITY

    def lengths(self, series: Series, extras: range) -> list[Lengths]:
        """Return the ways to end the two series. They end together unless both can be fitted."""
        pairs = product(extras, extras) if self.sees_parity(series) else ((k, k) for k in extras)
        return list(pairs)

    def adjacent(self, series: Series, lengths: Lengths) -> list[Lengths]:
        """Return the lengths with one term fewer or more."""
        steps = ((1, 0), (0, 1)) if self.sees_parity(series) else ((1, 1),)
        return [(lengths[0] + k * i, lengths[1] + k * j) for i, j in steps for k in (-1, 1)]

    def fit(self, series: Series, lengths: Lengths) -> Fit | None:
        """Fit series of these lengths, or return None if that would leave no test of χ².

        If one parity has so few sizes that its own terms could pass through them all, those sizes
        say nothing about the other terms. Then the other parity is fitted alone.
        """
        (even, odd), parity = series.by_parity(), ""
        powers, alternating = self.powers(max(lengths)), Powers()
        if self.alternates and len(odd):
            if min(len(even), len(odd)) >= max(LEAST_OF_A_PARITY, min(lengths) + 2):
                powers, alternating = self.powers(lengths[0]), tuple(range(2, 3 + lengths[1]))
            else:
                series, parity = (even, "even") if len(even) >= len(odd) else (odd, "odd")
        if len(series) <= len(powers) + len(alternating):
            return None
        return replace(fit_powers(series, powers, alternating), parity=parity)


@dataclass(frozen=True)
class Extrapolation:
    """Every fit tried, the one chosen (None if the data support none) and, if none, the reason."""

    fits: tuple[Fit, ...]
    chosen: Fit | None = None
    refusal: str = ""
    neighbours: tuple[Fit, ...] = ()
    """The fits that set the fit-range error: a term fewer or more, or a larger first size."""
    odd_only: bool = False
    """Whether the cost alternates and has no even size, so that all it gives is for odd N."""

    def coefficient(self, power: float) -> Value:
        """Return a coefficient of the chosen fit with both errors, or the reason for no fit.

        From 1/N² on it is the one for even N, unless `odd_only`.
        """
        useless = ("odd",) if power >= 2 and not self.odd_only else ()
        return self._value(power, 1, 1, lambda fit: fit.parity not in useless)

    @property
    def alternating(self) -> Value:
        """The coefficient of (−1)^N/N²."""
        return self._value(2, 0, 1, lambda fit: bool(fit.alternating))

    @property
    def steady(self) -> Value:
        """The part of the 1/N² coefficient that is the same for even and odd N."""
        return self._value(2, 1, 0, lambda fit: bool(fit.alternating))

    def _value(
        self, power: float, steady: float, alternating: float, tells: Callable[[Fit], bool]
    ) -> Value:
        """Return a coefficient with both errors, from those fits for which `tells` is true.

        The shifts between fits are partly noise. That is not subtracted, since the error would
        then miss a slow drift too often.
        """
        if self.chosen is None or not tells(self.chosen):
            return Value(note=self.refusal or "not fitted: it needs more sizes of both parities")
        centre, *others = (
            fit.estimate(power, steady, alternating)
            for fit in filter(tells, (self.chosen, *self.neighbours))
        )
        shift = max((abs(other.value - centre.value) for other in others), default=0.0)
        return Value(centre.value, centre.error, shift)


def fit_by_rule(series: Series, form: Form, order: int) -> Extrapolation:
    """Fit every truncation on every range of sizes, and choose by the rule of this module.

    `order` is the highest power of 1/N that the data may need; the guard is the power after it.

    Examples
    --------
    >>> import numpy as np
    >>> n = 16.0 * 2 ** np.arange(7)
    >>> series = Series(n, 1 / n - 5 / n**2 + 40 / n**3, 1e-4 / n)
    >>> chosen = fit_by_rule(series, Form((1, 2), step=1), order=4).chosen
    >>> print(chosen.powers, chosen.estimate(1))
    (1, 2, 3, 4) 1.00000(8)
    """
    if order < 2:
        raise ValueError(f"the order of a fit is at least 2, not {order}")
    longest = form.longest(order)
    ranges = {start: series.from_size(start) for start in series.sizes}
    tried = {
        (lengths, start): fit
        for lengths in form.lengths(series, range(longest + 2))
        for start, part in ranges.items()
        if (fit := form.fit(part, lengths))
    }
    fits = tuple({(f.powers, f.alternating, f.min_size, f.dof): f for f in tried.values()}.values())
    candidates = {
        key: fit for key, fit in tried.items() if 1 <= min(key[0]) <= max(key[0]) <= longest
    }
    if not candidates:
        if form.faintly and form.alternates:
            return fit_by_rule(series, replace(form, alternates=False), order)
        return Extrapolation(fits, refusal=_too_few(series, form))
    settled = {key: fit for key, fit in candidates.items() if _is_settled(fit)}
    if not settled:
        return Extrapolation(fits, refusal=_diagnosis(candidates.values(), order))
    (best, first), chosen = min(settled.items(), key=lambda one: leading_error(one[1]))
    neighbours = _from_larger_sizes(chosen, (tried[key] for key in tried if key[0] == best))
    neighbours += filter(None, (tried.get((one, first)) for one in form.adjacent(series, best)))
    odd_only = form.alternates and not len(series.by_parity()[0])
    return Extrapolation(fits, chosen, neighbours=tuple(neighbours), odd_only=odd_only)


def fit_few_sizes(series: Series, half_powers: bool = False) -> Extrapolation:
    """Fit a + b/N + c/N² to all sizes, or a line to two, where there are too few for a guard.

    With `half_powers` the last term is c/N^(3/2). From four sizes on the fit has neighbours, and so
    a fit-range error.
    """
    if len(series) < 2:
        return Extrapolation((), refusal=f"no fit: {len(series)} sizes, and it needs 2")
    powers: Powers = (0, 1, 1.5, 2) if half_powers else (0, 1, 2, 3)
    chosen = fit_powers(series, powers[: min(len(series), 3)])
    longer = [fit_powers(series, powers)] if len(series) > 3 else []
    starts = sorted(set(series.sizes))[1:-2]
    later = [fit_powers(series.from_size(start), chosen.powers) for start in starts]
    neighbours = (*longer, *_from_larger_sizes(chosen, later))
    return Extrapolation((chosen, *longer, *later), chosen, neighbours=neighbours)


def leading_error(fit: Fit) -> float:
    """Return the statistical error of the first coefficient, which the rule makes least."""
    return fit.estimate(fit.powers[0]).error


def guard_sigmas(fit: Fit) -> float:
    """Return how many errors the last term is from zero, or the farther of the two last terms."""
    guards = [len(fit.powers) - 1, len(fit.coefficients) - 1]
    return float(max(abs(fit.coefficients[k]) / fit.covariance[k, k] ** 0.5 for k in guards))


def _is_settled(fit: Fit) -> bool:
    return fit.p_value >= MIN_P_VALUE and guard_sigmas(fit) <= MAX_GUARD_SIGMAS


def _from_larger_sizes(chosen: Fit, fits: Iterable[Fit]) -> list[Fit]:
    """Keep the fits that start up to twice as high as the chosen one, and at least the next."""
    later = [fit for fit in fits if fit.min_size > chosen.min_size]
    return later[:1] + [fit for fit in later[1:] if fit.min_size <= 2 * chosen.min_size]


def _too_few(series: Series, form: Form) -> str:
    even, odd = map(len, series.by_parity())
    if not (form.alternates and even and odd):
        return f"no fit: {len(series)} sizes, and it needs {form.least_sizes}"
    needs = f"{form.least_sizes} of one parity, or {form.least_sizes + 2} in all"
    return f"no fit: {even} even and {odd} odd sizes, and it needs {needs}"


def _diagnosis(candidates: Iterable[Fit], order: int) -> str:
    best = max(fit.p_value for fit in candidates)
    if best < MIN_P_VALUE:
        return f"no fit: the data reject every form up to order {order} (best p = {best:.1g})"
    return f"no fit: the last term is always needed; add larger sizes or raise fit.order ({order})"
