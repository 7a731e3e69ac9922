"""Cycle terms: the share of the cycles of each length in the coefficient of 1/N."""

from collections.abc import Callable
from operator import methodcaller
from typing import Literal

from rrgmatch.model.arguments import choice, whole_number
from rrgmatch.model.ensembles import EnsembleLike
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.problems import Problem
from rrgmatch.progress import shows_progress
from rrgmatch.theory.fields import solve_fields
from rrgmatch.theory.frustration import frustration
from rrgmatch.theory.lattice import Lattice, posed
from rrgmatch.theory.relaxed import RelaxedCycles, relaxed_cycles
from rrgmatch.theory.resolution import FINE, ROUNDING, Resolution, converged
from rrgmatch.theory.ties import own_ties, tied_lattice

MAX_LENGTH = 10**18
FLOOR = 1e-10
"""Allowance for the rounding error of a cycle term."""
_FIRST_AND_STRIDE = {None: (3, 1), "odd": (3, 2), "even": (4, 2)}


class UnresolvedSum(ValueError):
    """A sum over the odd or the even lengths converges too slowly to be computed."""


@shows_progress
def cycle_term(
    problem: str | Problem,
    z: EnsembleLike,
    length: int,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Estimate:
    """Return what the cycles of one length add to a in E_z(N) = E_z + a/N + ….

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp", "gap"}
        Matching, assignment, fractional matching, loopy fractional matching, or the first less the
        third. An assignment's graph has no odd cycle, and twice as many even ones.
    z : int, math.inf, str or dict
        The number of edges at each vertex, or an ensemble such as "gnp(3)". Any but a regular one
        of degree 3 or more needs a penalty or self-loops.
    length : int
        The number of vertices on the cycle: 3 or more.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...
    penalty : float, optional
        What a vertex pays to stay unmatched, in the units of the weights.

    Returns
    -------
    Estimate
        The cycle term, with a bound on its numerical error.

    Examples
    --------
    >>> round(cycle_term("mp", 3, 3).value, 6)
    0.406607
    """
    problem, lattice = posed(problem, z, law, penalty, or_gap=True)
    length = whole_number("length", length, 3, MAX_LENGTH)
    odd = length % 2 == 1
    if problem.bipartite and odd:
        return Estimate(0.0, 0.0)

    relaxed = methodcaller("term", length)
    return _cycles(problem, lattice, relaxed, odd and problem.frustrated, length)


@shows_progress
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
    problem : {"mp", "ap", "fmp", "lmp", "gap"}
        Matching, assignment, fractional matching, loopy fractional matching, or the first less the
        third.
    z : int, math.inf, str or dict
        The number of edges at each vertex, or an ensemble such as "gnp(3)". Any but a regular one
        of degree 3 or more needs a penalty or self-loops.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...
    parity : {"odd", "even"}, optional
        Sum over these lengths alone.
    penalty : float, optional
        What a vertex pays to stay unmatched, in the units of the weights.

    Returns
    -------
    Estimate
        The sum, with a bound on its numerical error.

    Examples
    --------
    >>> round(cycle_sum("fmp", 3).value, 6)
    -0.030965
    """
    problem, lattice = posed(problem, z, law, penalty, or_gap=True)
    kept = None if parity is None else choice("parity", parity, ("odd", "even"))
    if problem.bipartite and kept == "odd":
        return Estimate(0.0, 0.0)
    first, stride = _FIRST_AND_STRIDE["even" if problem.bipartite else kept]
    # The sum is geometric, so its error is that of the ratio over (1 − ratio). The ratio for every
    # other length tends to 1 as vertices that stay alone become rare.
    gap = 1 if problem.difference else 1 - (relaxed_cycles(lattice, FINE).ratios ** stride).max()
    amplified = (ROUNDING + solve_fields(lattice, FINE).grid_error) / gap
    if amplified > 1e-2:
        raise UnresolvedSum(
            f"{'self-loops' if lattice.loopy else 'unmatched vertices'} are so rare at "
            f"z = {lattice.branching.ensemble.label} with the {lattice.name} law that the sum over "
            "one parity converges too slowly to be found; the sum over all lengths can be"
        )
    relaxed = methodcaller("total", first, stride)
    return _cycles(problem, lattice, relaxed, first == 3 and problem.frustrated, None, amplified)


@shows_progress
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
    z : int, math.inf, str or dict
        The number of edges at each vertex, or an ensemble such as "gnp(3)". Any but a regular one
        of degree 3 or more needs a penalty or self-loops.
    length : int
        The number of vertices on the cycle: 3 or more.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...
    problem : {"fmp", "lmp"}
        Fractional matching, or loopy fractional matching.
    penalty : float, optional
        What a vertex pays to stay unmatched, in the units of the weights.

    Returns
    -------
    Estimate
        The mean number, with a bound on its numerical error.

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
    return converged(lambda r: relaxed_cycles(lattice, r).count(length), _floor(lattice))


@shows_progress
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

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching.
    z : int, math.inf, str or dict
        The number of edges at each vertex, or an ensemble such as "gnp(3)". Any but a regular one
        of degree 3 or more needs a penalty or self-loops.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...
    penalty : float, optional
        What a vertex pays to stay unmatched, in the units of the weights.

    Returns
    -------
    Estimate
        r, with a bound on its numerical error.

    Examples
    --------
    >>> round(decay_rate("fmp", 3).value, 3)
    0.725
    """
    problem, lattice = posed(problem, z, law, penalty)
    if problem.loopy and not lattice.pinned:  # at z = ∞ self-loops are too rare to keep r below 1
        return Estimate(1.0, 0.0)
    return converged(lambda r: relaxed_cycles(lattice, r).decay_rate(), _floor(lattice))


@shows_progress
def odd_tail_amplitude(z: EnsembleLike, law: LawLike = "exponential") -> Estimate:
    """Return A such that matching's odd cycle terms fall as A/length².

    It equals 2 J2/J3: see `two_way_ties` and `three_way_ties`.

    Parameters
    ----------
    z : int or math.inf
        The degree, or number of edges at each vertex: 3 or more.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...

    Returns
    -------
    Estimate
        A, with a bound on its numerical error.

    Examples
    --------
    >>> round(odd_tail_amplitude(float("inf")).value, 7)
    1.5
    """
    lattice = tied_lattice(z, law)
    two, three = own_ties(lattice, 2), own_ties(lattice, 3)
    value = 2 * two.value / three.value
    return lattice.scaled(
        Estimate(value, value * (two.error / two.value + three.error / three.value))
    )


def _cycles(
    problem: Problem,
    lattice: Lattice,
    relaxed: Callable[[RelaxedCycles], float],
    frustrated: bool,
    length: int | None,
    floor: float = 0.0,
) -> Estimate:
    """Return the fractional term plus, if `frustrated`, the excess of that length or of all."""
    copies = 0 if problem.difference else 1 + problem.bipartite

    def compute(resolution: Resolution) -> float:
        term = copies * relaxed(relaxed_cycles(lattice, resolution)) if copies else 0.0
        return term + frustration(lattice, resolution, length)[0] if frustrated else term

    floor += _floor(lattice) if copies else FLOOR
    if frustrated:
        floor += frustration(lattice, FINE, length)[1]
    return lattice.scaled(converged(compute, floor))


def _floor(lattice: Lattice) -> float:
    """Return the least error to report for a fractional cycle term: that of the finer grid."""
    return FLOOR + relaxed_cycles(lattice, FINE).grid_error
