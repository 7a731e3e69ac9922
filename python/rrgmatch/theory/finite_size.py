"""The predicted cost at finite N: E_z + a/N + b/N^(3/2), and for fractional matching c/N²."""

import json
import math
import numbers
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from rrgmatch.model.coefficients import Coefficients
from rrgmatch.model.ensembles import EnsembleLike
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.problems import FRACTIONAL, Problem
from rrgmatch.theory.beyond_cycles import upsilon
from rrgmatch.theory.cavity import cavity_cost
from rrgmatch.theory.cycles import cycle_sum
from rrgmatch.theory.lattice import Array, posed
from rrgmatch.theory.public import OR_GAP, public
from rrgmatch.theory.relaxed import Modes, from_modes
from rrgmatch.theory.remainder import Remainder
from rrgmatch.theory.ties import three_way_ties, two_way_ties


class Estimates(np.ndarray[Any, np.dtype[np.object_]]):
    """A numpy array of `Estimate`s, with their numbers as the arrays `value` and `error`."""

    @property
    def value(self) -> Array:
        """The values."""
        return np.array(self, dtype=float)

    @property
    def error(self) -> Array:
        """The errors."""
        return np.reshape([estimate.error for estimate in self.ravel().tolist()], self.shape)

    def __array_wrap__(self, result: Any, context: Any = None, scalar: bool = False) -> Any:
        """Let a sum be one `Estimate`, and a comparison a plain array."""
        result = result.view(Estimates if result.dtype == object else np.ndarray)
        return result if result.ndim else result[()]

    def __str__(self) -> str:
        return np.array2string(self, formatter={"all": str})

    def __repr__(self) -> str:
        return f"Estimates({self})"


@dataclass(frozen=True, eq=False)
class Expansion(Coefficients[Estimate]):
    """Maps a power of 1/N to its coefficient. Called with N, it returns the sum of the terms."""

    remainder: Remainder | None = None
    """What bounds the terms left out. Without it, the error is that of the coefficients."""

    @overload
    def __call__(self, n: float) -> Estimate: ...
    @overload
    def __call__(self, n: Sequence[float] | NDArray[Any]) -> Estimates: ...
    def __call__(self, n: float | Sequence[float] | NDArray[Any]) -> Estimate | Estimates:
        """Return the predicted cost at one size, or at several.

        Parameters
        ----------
        n : float or array_like
            N, the number of vertices. Between whole numbers, the curve is that of the even N.

        Returns
        -------
        Estimate, or an array of them with ``.value`` and ``.error``
            The sum of the terms. Its error is a bound, not a standard deviation, and covers the
            terms left out. Where there is no such bound, as for a size that has no graph, the
            error is infinite and a warning gives the reason. Averaging over sizes does not shrink
            these errors, although arithmetic takes them to be independent.

        Examples
        --------
        >>> costs = expansion("fmp", 4)([31, 32, 1024])
        >>> print(costs, costs[0], costs.value.round(4))
        [0.8326(11) 0.825(1) 0.82894933(15)] 0.8326(11) [0.8326 0.8248 0.8289]
        """
        sizes = np.array(n, dtype=object)
        costs, doubts = np.empty_like(sizes), []
        for index, size in np.ndenumerate(sizes):
            if isinstance(size, bool) or not isinstance(size, numbers.Real) or not float(size) >= 1:
                raise ValueError(f"n must be a number of vertices, not {size!r}")
            costs[index], doubt = self._at(float(size))
            doubts += [doubt] * bool(doubt)
        if doubts:
            others = f" ({len(doubts)} of the sizes have none)" * (len(doubts) > 1)
            warnings.warn(f"the prediction has no error bar{others}: {doubts[0]}", stacklevel=2)
        return costs.view(Estimates) if costs.ndim else costs.item()

    def _at(self, n: float) -> tuple[Estimate, str]:
        """Return the cost, and the reason if it has no error bar."""
        terms = {power: term * n**-power for power, term in self.items()}
        if self.remainder is None or n > 1e100:
            return sum(terms.values(), Estimate(0.0, 0.0)), ""
        whole = abs(n - round(n)) < 1e-6  # as from numpy's geomspace
        n = round(n) if whole else n
        doubt = self.remainder.doubt(n)
        alternating = terms.pop(2, Estimate(0.0, 0.0)).value  # the remainder covers its error
        cost = sum(terms.values(), Estimate(0.0, 0.0))
        value = cost.value + (-alternating if n % 2 == 1 and not doubt else alternating)
        error = cost.error + self.remainder.at(n) + (0 if whole else 2 * abs(alternating))
        return Estimate(value, math.inf if doubt else error), doubt

    def __repr__(self) -> str:
        return f"Expansion({{{', '.join(f'{power}: {term}' for power, term in self.items())}}})"


@public(OR_GAP)
def expansion(
    problem: str | Problem,
    z: EnsembleLike,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Expansion:
    """Predict the average cost at finite N, as E_z + a/N + b/N^(3/2) + c/N², with no fit.

    a is `cycle_sum` plus `upsilon`. b is −C/√J3 for matching and the gap with no penalty, and 0
    otherwise; its error is that of the measured constant C. c is known only for the fractional
    problem with no penalty. It is −Ω/(4 J2) at even N and changes sign at odd N, but for a small
    part that its error covers. The formulas for `upsilon`, b and c are heuristic.

    ``z=math.inf`` gives the limit of each coefficient. On the complete graph z grows with N, and a
    is `complete_graph_correction` instead.

    Returns
    -------
    Expansion
        ``[0]``, ``[1]`` and ``[1.5]`` are E_z, a and b. ``[2]`` is c at even N, where it is known.
        Call it with N for their sum, whose error covers the terms left out.

    Examples
    --------
    >>> assignment = expansion("ap", 3)
    >>> round(assignment[1].value, 6), round(assignment(100).value, 6)
    (-1.576483, 0.822138)
    >>> print(assignment(100), expansion("fmp", 3)[2])
    0.8221(9) -5.7(2)
    """
    problem, lattice = posed(problem, z, law, penalty, or_gap=True)
    zero, constant = Estimate(0.0, 0.0), upsilon(problem, z, law)
    remainder = Remainder(problem, lattice, constant.value / lattice.unit)
    terms = {
        0: zero if problem.difference else cavity_cost(problem, z, law),
        1: cycle_sum(problem, z, law) + constant,
        1.5: -cutoff_constant() / three_way_ties(z, law) ** 0.5 if problem.half_powers else zero,
    }
    if problem == FRACTIONAL:
        c = alternating_term(z, law)
        terms[2] = Estimate(c.value, c.error + remainder.even_part())
    return Expansion(terms, remainder)


def alternating_term(z: EnsembleLike, law: LawLike = "exponential") -> Estimate:
    """Return −Ω/(4 J2), the part of the fractional problem's c that changes sign at odd N."""
    _, lattice = posed(FRACTIONAL, z, law)
    return -from_modes(lattice, Modes.parity_factor) / 4 / two_way_ties(z, law)


def cutoff_constant() -> Estimate:
    """Return C in b = −C/√J3, as measured; constant.json holds the command that measured it.

    Returns
    -------
    Estimate
        Its error is the statistical and the fit-range error, added in quadrature.

    Examples
    --------
    >>> 1 < cutoff_constant().value < 2
    True
    """
    stored = json.loads(files("rrgmatch.theory").joinpath("constant.json").read_text("utf-8"))
    error = math.hypot(stored["statistical_error"], stored["fit_range_error"])
    return Estimate(stored["value"], error)
