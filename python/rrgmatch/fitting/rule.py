"""The rule that picks one fit among all truncations and size ranges.

It sees the data and the list of powers, never an expected value. A fit is *settled* when it
describes the data and its last term, the guard, is not needed. The guard stays in: without it the
error would not cover a term just too small to be seen. The most precise settled fit is chosen, and
its fit-range error is the largest shift to a neighbouring fit.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from rrgmatch.fitting.least_squares import Fit, Powers, Series, fit_powers
from rrgmatch.model.problems import Problem
from rrgmatch.model.value import Value

MIN_P_VALUE = 0.01
MAX_GUARD_SIGMAS = 2.0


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

    @classmethod
    def of(cls, problem: Problem, fixed: Collection[float], half_power: bool = False) -> "Form":
        """Return the form of a problem's cost, less the `fixed` powers, which are known.

        `half_power` adds an N^(-3/2) term where none is expected, as a test.
        """
        powers = (0, 1, 1.5, 2) if problem.half_powers or half_power else (0, 1, 2)
        return cls(tuple(p for p in powers if p not in fixed), 0.5 if problem.half_powers else 1)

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


@dataclass(frozen=True)
class Extrapolation:
    """Every fit tried, the one chosen (None if the data support none) and, if none, the reason."""

    fits: tuple[Fit, ...]
    chosen: Fit | None = None
    refusal: str = ""

    def coefficient(self, power: float) -> Value:
        """Return a coefficient of the chosen fit with both errors, or the reason for no fit.

        Part of a shift to a neighbour is noise. Taking that off would cost coverage where the
        drift is slow.
        """
        if self.chosen is None:
            return Value(note=self.refusal)
        centre = self.chosen.estimate(power)
        shifts = (fit.estimate(power).value - centre.value for fit in self._neighbours(self.chosen))
        return Value(centre.value, centre.error, max(map(abs, shifts), default=0.0))

    def _neighbours(self, chosen: Fit) -> Iterator[Fit]:
        """One term fewer or more; the smallest sizes dropped, one at least, until it doubles."""
        for fit in self.fits:
            added = len(fit.powers) - len(chosen.powers)
            dropped = chosen.dof - fit.dof - added
            near = dropped == 1 or chosen.min_size < fit.min_size <= 2 * chosen.min_size
            if (abs(added) == 1 and dropped == 0) or (added == 0 and near):
                yield fit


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
    guarded = range(1, form.longest(order) + 1)
    ranges = [series.from_size(size) for size in series.sizes]
    fits = tuple(
        fit_powers(part, powers)
        for powers in map(form.powers, range(guarded.stop + 1))
        for part in ranges
        if len(part) > len(powers)
    )
    candidates = [fit for fit in fits if len(fit.powers) - len(form.leading) in guarded]
    if not candidates:
        refusal = f"no fit: {len(series)} sizes, and it needs {form.least_sizes}"
        return Extrapolation(fits, refusal=refusal)
    settled = [fit for fit in candidates if _is_settled(fit)]
    if not settled:
        return Extrapolation(fits, refusal=_diagnosis(candidates, order))
    return Extrapolation(fits, min(settled, key=lambda fit: fit.covariance[0, 0]))


def fit_few_sizes(series: Series) -> Extrapolation:
    """Fit a + b/N + c/N² to all sizes, or a line to two, where there are too few for a guard.

    From four sizes on the fit has neighbours, and so a fit-range error.
    """
    if len(series) < 2:
        return Extrapolation((), refusal=f"no fit: {len(series)} sizes, and it needs 2")
    fits = [fit_powers(series, (0, 1, 2)[: len(series)])]
    if len(series) > 3:
        fits.append(fit_powers(series, (0, 1, 2, 3)))
        fits += [fit_powers(series.from_size(size), (0, 1, 2)) for size in series.sizes[1:-2]]
    return Extrapolation(tuple(fits), fits[0])


def _is_settled(fit: Fit) -> bool:
    guard = fit.estimate(fit.powers[-1])
    return fit.p_value >= MIN_P_VALUE and abs(guard.value) <= MAX_GUARD_SIGMAS * guard.error


def _diagnosis(candidates: list[Fit], order: int) -> str:
    best = max(fit.p_value for fit in candidates)
    if best < MIN_P_VALUE:
        return f"no fit: the data reject every form up to order {order} (best p = {best:.1g})"
    return f"no fit: the last term is always needed; add larger sizes or raise fit.order ({order})"
