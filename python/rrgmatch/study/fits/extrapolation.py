"""The rule that picks one fit among all truncations and size ranges.

It sees the data and the list of powers, never an expected value. A fit is *settled* when it
describes the data and its last term, the guard, is not needed. The guard stays in: without it the
error would not cover a term just too small to be seen. The most precise settled fit is chosen, and
its fit-range error is the largest shift to a neighbouring fit.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from rrgmatch.study.fits.forms import Form
from rrgmatch.study.fits.least_squares import Fit, Series, fit_powers

MIN_P_VALUE = 0.01
MAX_GUARD_SIGMAS = 2.0


@dataclass(frozen=True)
class Extrapolation:
    """Every fit tried, the one chosen (None if the data support none) and, if none, the reason."""

    fits: tuple[Fit, ...]
    chosen: Fit | None = None
    refusal: str = ""

    def fit_range_error(self, power: float) -> float:
        """Return the largest shift of a coefficient from the chosen fit to a neighbour.

        Part of a shift is noise. Taking that off would cost coverage where the drift is slow.
        """
        if self.chosen is None:
            raise ValueError(self.refusal)
        centre = self.chosen.estimate(power).value
        return max(abs(fit.estimate(power).value - centre) for fit in self._neighbours(self.chosen))

    def _neighbours(self, chosen: Fit) -> Iterator[Fit]:
        """One term fewer or more; the smallest sizes dropped, one at least, until it doubles."""
        for fit in self.fits:
            added = len(fit.powers) - len(chosen.powers)
            dropped = chosen.dof - fit.dof - added
            near = dropped == 1 or chosen.min_size < fit.min_size <= 2 * chosen.min_size
            if (abs(added) == 1 and dropped == 0) or (added == 0 and near):
                yield fit


def extrapolate(series: Series, form: Form, order: int) -> Extrapolation:
    """Fit every truncation on every range of sizes, and choose by the rule of this module.

    Parameters
    ----------
    series : Series
        The costs, less any terms taken as known.
    form : Form
        The powers to fit.
    order : int
        The highest power of 1/N that the data may need; the guard is the power after it.

    Examples
    --------
    >>> import numpy as np
    >>> n = 16.0 * 2 ** np.arange(7)
    >>> series = Series(n, 1 / n - 5 / n**2 + 40 / n**3, 1e-4 / n)
    >>> chosen = extrapolate(series, Form((1, 2), step=1), order=4).chosen
    >>> print(chosen.powers, chosen.estimate(1))
    (1, 2, 3, 4) 1.00000(8)
    """
    if order < 2:
        raise ValueError(f"the order of a fit is at least 2, not {order}")
    guarded = range(1, form.extra_terms(order) + 2)
    ranges = [series.from_size(size) for size in series.sizes]
    fits = tuple(
        fit_powers(part, powers)
        for powers in map(form.powers, range(guarded.stop + 1))
        for part in ranges
        if len(part) > len(powers)
    )
    candidates = [fit for fit in fits if len(fit.powers) - len(form.leading) in guarded]
    if not candidates:
        needed = len(form.leading) + 2
        return Extrapolation(fits, refusal=f"no fit: {len(series)} sizes, and it needs {needed}")
    settled = [fit for fit in candidates if _is_settled(fit)]
    if not settled:
        return Extrapolation(fits, refusal=_diagnosis(candidates, order))
    return Extrapolation(fits, min(settled, key=lambda fit: fit.covariance[0, 0]))


def _is_settled(fit: Fit) -> bool:
    guard = fit.estimate(fit.powers[-1])
    return fit.p_value >= MIN_P_VALUE and abs(guard.value) <= MAX_GUARD_SIGMAS * guard.error


def _diagnosis(candidates: list[Fit], order: int) -> str:
    best = max(fit.p_value for fit in candidates)
    if best < MIN_P_VALUE:
        return f"no fit: the data reject every form up to order {order} (best p = {best:.1g})"
    return f"no fit: the last term is always needed; add larger sizes or raise fit.order ({order})"
