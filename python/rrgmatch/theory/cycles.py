"""Cycle terms: the share of the cycles of each length in the coefficient of 1/N."""

from typing import Literal

from rrgmatch.model.arguments import choice, whole_number
from rrgmatch.model.ensembles import EnsembleLike
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.problems import Problem
from rrgmatch.theory.fields import solve_fields
from rrgmatch.theory.frustration import frustration
from rrgmatch.theory.lattice import Lattice, posed
from rrgmatch.theory.public import OR_GAP, public
from rrgmatch.theory.relaxed import FLOOR, Modes, from_modes, solve_modes
from rrgmatch.theory.resolution import FINE, ROUNDING, Resolution, converged

MAX_LENGTH = 10**18


class UnresolvedSum(ValueError):
    """A sum over the odd or the even lengths converges too slowly to be computed."""


@public(OR_GAP)
def cycle_term(
    problem: str | Problem,
    z: EnsembleLike,
    length: int,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Estimate:
    """Return what the cycles of one length add to a in E_z(N) = E_z + a/N + ….

    An assignment's graph has no odd cycle, and twice as many even ones.

    Examples
    --------
    >>> round(cycle_term("mp", 3, 3).value, 6)
    0.406607
    """
    problem, lattice = posed(problem, z, law, penalty, or_gap=True)
    return _cycles(problem, lattice, whole_number("length", length, 3, MAX_LENGTH))


@public(OR_GAP)
def cycle_sum(
    problem: str | Problem,
    z: EnsembleLike,
    law: LawLike = "exponential",
    parity: Literal["odd", "even"] | None = None,
    *,
    penalty: float | None = None,
) -> Estimate:
    """Return the sum of `cycle_term` over all lengths, or over those of one parity.

    Parameters
    ----------
    parity : {"odd", "even"}, optional
        Sum over these lengths alone.

    Examples
    --------
    >>> round(cycle_sum("fmp", 3).value, 6)
    -0.030965
    """
    problem, lattice = posed(problem, z, law, penalty, or_gap=True)
    if parity is None and not problem.bipartite:
        return _cycles(problem, lattice, 3, stride=1)
    odd = parity is not None and choice("parity", parity, ("odd", "even")) == "odd"
    return _cycles(problem, lattice, 3 if odd else 4, stride=2)


@public()
def half_cycle_count(
    z: EnsembleLike,
    length: int,
    law: LawLike = "exponential",
    *,
    problem: str | Problem = "fmp",
    penalty: float | None = None,
) -> Estimate:
    """Return the mean number of half-occupied cycles of one length in the optimum, as N → ∞.

    Each edge of such a cycle is used with the share ½. Only odd cycles can be.

    Parameters
    ----------
    problem : {"fmp", "lmp"}
        Fractional matching, or loopy fractional matching.

    Examples
    --------
    >>> round(half_cycle_count(3, 5).value, 3)
    0.169
    """
    problem, lattice = posed(problem, z, law, penalty)
    if not problem.fractional:
        raise ValueError(f"only fmp and lmp have half-occupied cycles, not {problem.name}")
    length = whole_number("length", length, 3, MAX_LENGTH)
    if length % 2 == 0:
        return Estimate(0.0, 0.0)
    return from_modes(lattice, lambda modes: modes.count(length))


@public()
def decay_rate(
    problem: str | Problem,
    z: EnsembleLike,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Estimate:
    """Return r such that the cycle terms fall as r^length.

    This holds for all terms but the odd ones of matching with no penalty; see `odd_tail_amplitude`
    for those. At infinite z with no penalty the terms vanish, and the limit of r is returned.

    Examples
    --------
    >>> round(decay_rate("fmp", 3).value, 3)
    0.725
    """
    problem, lattice = posed(problem, z, law, penalty)
    if problem.loopy and not lattice.pinned:  # at z = ∞ self-loops are too rare to keep r below 1
        return Estimate(1.0, 0.0)
    return from_modes(lattice, Modes.decay_rate)


def _cycles(problem: Problem, lattice: Lattice, first: int, stride: int | None = None) -> Estimate:
    """Return the term of the length `first` or, with a stride, the sum of the terms from there on.

    It is the fractional problem's, plus the cost of frustration if there are odd cycles to match.
    """
    odd = first % 2 == 1
    if problem.bipartite and odd:
        return Estimate(0.0, 0.0)
    copies = 0 if problem.difference else 1 + problem.bipartite
    frustrated, length = odd and problem.frustrated, None if stride else first

    def compute(resolution: Resolution) -> float:
        term = copies * solve_modes(lattice, resolution).terms(first, stride) if copies else 0.0
        return term + frustration(lattice, resolution, length)[0] if frustrated else term

    floor = FLOOR + (solve_modes(lattice, FINE).grid_error if copies else 0.0)
    if stride:
        # A geometric sum has the error of its ratio over (1 − ratio). The ratio for every other
        # length tends to 1 as vertices that stay alone become rare.
        ratio = (solve_modes(lattice, FINE).ratios ** stride).max() if copies else 0.0
        amplified = (ROUNDING + solve_fields(lattice, FINE).grid_error) / (1 - ratio)
        if amplified > 1e-2:
            raise UnresolvedSum(
                f"{'self-loops' if lattice.loopy else 'unmatched vertices'} are so rare at "
                f"z = {lattice.ensemble.label} with the {lattice.name} law that the sum over "
                "one parity converges too slowly to be found; the sum over all lengths can be"
            )
        floor += amplified
    if frustrated:
        floor += frustration(lattice, FINE, length)[1]
    return lattice.scaled(converged(compute, floor))
