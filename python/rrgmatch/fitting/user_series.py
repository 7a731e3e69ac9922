"""The fit rule, applied to the user's own numbers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, SupportsFloat

import numpy as np
from numpy.typing import ArrayLike

from rrgmatch.fitting.least_squares import Fit, Series
from rrgmatch.fitting.rule import Form, fit_by_rule
from rrgmatch.model.arguments import whole_number
from rrgmatch.model.coefficients import Coefficients
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.value import Value


@dataclass(frozen=True)
class FittedCost(Coefficients[Value]):
    """Maps each fitted power of 1/N, up to 2, to its coefficient.

    A coefficient is an Estimate whose `error` is its `statistical` and `fit_range` errors in
    quadrature. Where the cost depends on the parity of N, ``[2]`` is for even N, unless every size
    is odd.

    Attributes
    ----------
    chosen : Fit
        The fit, with its `powers`, `min_size`, `chi2`, `dof`, `p_value` and `covariance`.
    alternating, steady : Estimate
        The 1/N² coefficient is ``steady + (-1)**N * alternating``. They are NaN unless sizes of
        both parities were fitted.
    """

    chosen: Fit
    alternating: Value
    steady: Value

    def __str__(self) -> str:
        fit, shown = self.chosen, {p: str(value) for p, value in self.items()}
        if fit.alternating:
            shown[2] = f"[{self.steady} + {self.alternating} (−1)^N]"
        terms = " + ".join(f"{text}/N^{p:g}" if p else text for p, text in shown.items())
        sizes = f"{fit.parity} N ≥ {fit.min_size}".lstrip()
        return f"{terms} + …, for {sizes}, χ²/dof = {fit.chi2:.1f}/{fit.dof}"


def fit_sizes(
    problem: str | Problem,
    sizes: ArrayLike,
    values: ArrayLike | Iterable[Estimate],
    errors: ArrayLike | None = None,
    *,
    fixed: Mapping[float, SupportsFloat] | None = None,
    min_size: int = 1,
    order: int = 5,
    penalty: float | None = None,
) -> FittedCost:
    """Fit E(N) = E_z + a/N + b/N^(3/2) + c/N² + … by the rule that a study uses.

    For "fmp" and "lmp" at sizes of both parities, a second series times (−1)^N starts at 1/N².

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp", "gap"}
        The problem that was simulated. Only matching ("mp") and the gap have half-integer powers.
    sizes : array_like
        The numbers of vertices N, in any order. They may repeat, and χ² counts every point.
    values : array_like, or sequence of Estimate
        Independent estimates of the average cost at those sizes. Masked ones are left out.
    errors : array_like, optional
        Their standard errors. Estimates bring their own.
    fixed : dict, optional
        Coefficients to take as known, by power: ``{0: rm.cavity_cost("mp", 3)}`` fixes E_z.
    min_size : int
        The smallest N to use.
    order : int
        The highest power of 1/N that the data may need, from 2 to 6.
    penalty : float, optional
        What an unmatched vertex paid, if anything. There are then no half-integer powers.

    Returns
    -------
    FittedCost
        ``[0]`` is E_z, ``[1]`` is a, ``[1.5]`` is b and ``[2]`` is c, where they were fitted.

    Raises
    ------
    ValueError
        If the data support no fit. The message says why.

    Examples
    --------
    >>> sizes = [16, 24, 32, 48, 64, 128, 256]
    >>> costs = [0.8 - 1.5 / n + 7 / n**2 for n in sizes]
    >>> print(fit_sizes("ap", sizes, costs, [1e-6] * 7, fixed={0: 0.8})[1])
    -1.50000(9)(1)
    >>> sizes += [17, 25, 33, 49]
    >>> costs = [Estimate(0.8 - 4 * (-1) ** n / n**2, 1e-6) for n in sizes]
    >>> print(f"{fit_sizes('fmp', sizes, costs).alternating:.2f}")
    -4.00
    """
    problem = get_problem(problem, or_gap=True, penalty=penalty)
    known = {power: float(coefficient) for power, coefficient in (fixed or {}).items()}
    if not set(known) <= {0, 1, 1.5}:
        raise ValueError(f"fixed may hold the powers 0, 1 and 1.5, not {list(known)}")
    series = (
        Series.of(sizes, *_values_and_errors(values, errors)).from_size(min_size).without(known)
    )
    form = Form.of(problem, known)
    result = fit_by_rule(series, form, whole_number("order", order, 2, 6))
    if result.chosen is None:
        raise ValueError(result.refusal)
    coefficients = {power: result.coefficient(power) for power in form.leading}
    return FittedCost(coefficients, result.chosen, result.alternating, result.steady)


def _values_and_errors(values: Any, errors: ArrayLike | None) -> tuple[ArrayLike, ArrayLike]:
    """Return the values as numbers, with the errors given or else the Estimates' own."""
    if isinstance(values, Estimate) or not isinstance(values, Iterable):
        raise ValueError("a series needs one value and one error per size")
    listed = list(values)
    if errors is None:
        if not all(isinstance(one, Estimate) or one is np.ma.masked for one in listed):
            raise ValueError("a series needs errors, unless its values are Estimates")
        errors = [getattr(one, "error", np.nan) for one in listed]
    masked = [one is np.ma.masked for one in listed]
    numbers = [np.nan if hidden else one for one, hidden in zip(listed, masked, strict=True)]
    return np.ma.array(numbers, mask=masked, dtype=float), errors
