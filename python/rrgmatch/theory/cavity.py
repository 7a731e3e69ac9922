"""The infinite graph: cost, unmatched vertices, self-loops and the law of the cavity fields."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from rrgmatch.model.ensembles import EnsembleLike
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.problems import Problem
from rrgmatch.progress import shows_progress
from rrgmatch.theory.fields import Fields, solve_fields
from rrgmatch.theory.lattice import Array, Lattice, posed
from rrgmatch.theory.resolution import FINE, ROUNDING, converged

POINT_FLOOR = 1e-10
"""Allowance for the error of the fields at one point, which is more than that of an integral."""


@shows_progress
def cavity_cost(
    problem: str | Problem,
    z: EnsembleLike,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Estimate:
    """Return E_z, the average optimal cost as N → ∞: the total, penalties included, over N/2.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching. The first three
        share one value.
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
        E_z, with a bound on its numerical error.

    Examples
    --------
    >>> round(cavity_cost("mp", 3).value, 10)
    0.8379028609
    >>> round(cavity_cost("mp", "gnp(3)", penalty=1).value, 7)
    0.8536027
    """
    _, lattice = posed(problem, z, law, penalty)
    cost = field_integral(lattice, Fields.cost)
    shift = 2 * lattice.gauge.vertex
    return lattice.scaled(Estimate(cost.value + shift, cost.error + 4 * math.ulp(shift)))


@shows_progress
def unmatched_share(
    problem: str | Problem,
    z: EnsembleLike,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Estimate:
    """Return the share of the vertices that pay the penalty, as N → ∞.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching. A vertex that uses
        its self-loop counts as matched.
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
        The share, with a bound on its numerical error. It is 0 if there is no penalty.

    Examples
    --------
    >>> round(unmatched_share("mp", "gnp(3)", penalty=1).value, 6)
    0.230768
    """
    problem, lattice = posed(problem, z, law, penalty)
    if problem.penalty is None:
        return Estimate(0.0, 0.0)
    return field_integral(lattice, Fields.unmatched, POINT_FLOOR)


@shows_progress
def self_loop_cost(
    z: EnsembleLike, law: LawLike = "exponential", *, penalty: float | None = None
) -> Estimate:
    """Return φ_1, what the loopy problem spends per vertex on matching vertices to themselves.

    Parameters
    ----------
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
        φ_1 as N → ∞, with a bound on its numerical error.

    Examples
    --------
    >>> round(self_loop_cost(3).value, 7)
    0.0735219
    """
    return _self_loop_moment(z, law, penalty, power=1)


@shows_progress
def self_loop_probability(
    z: EnsembleLike, law: LawLike = "exponential", *, penalty: float | None = None
) -> Estimate:
    """Return the probability that a vertex is matched to itself in the loopy problem.

    Parameters
    ----------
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
        The probability as N → ∞, with a bound on its numerical error.

    Examples
    --------
    >>> round(self_loop_probability(3).value, 7)
    0.1679477
    """
    return _self_loop_moment(z, law, penalty, power=0)


@shows_progress
def field_tail(
    problem: str | Problem,
    z: EnsembleLike,
    x: ArrayLike,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Array:
    """Return P(h > x) for the cavity field h, which is min(w − h′) over all neighbours but one.

    A penalty, or a self-loop, is one more term of the minimum.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching.
    z : int, math.inf, str or dict
        The number of edges at each vertex, or an ensemble such as "gnp(3)". Any but a regular one
        of degree 3 or more needs a penalty or self-loops.
    x : array_like
        Values of the field, in the units of the weights.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...
    penalty : float, optional
        What a vertex pays to stay unmatched, in the units of the weights.

    Returns
    -------
    ndarray
        The probabilities, in the shape of `x`, to an absolute 1e-10.

    Examples
    --------
    >>> field_tail("mp", float("inf"), [-100, 0, 100]).round(10).tolist()
    [1.0, 0.5, 0.0]
    """
    _, lattice = posed(problem, z, law, penalty)
    return solve_fields(lattice, FINE).tail(lattice.own_field(field_values(x)))


@shows_progress
def field_density(
    problem: str | Problem,
    z: EnsembleLike,
    x: ArrayLike,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Array:
    """Return the probability density of the cavity field.

    The loopy density jumps or diverges where that of the weights does. At a jump at 0, its limit
    from the right is returned. With a penalty the field also has an atom there, which is left out:
    it is the last step of `field_tail`.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching.
    z : int, math.inf, str or dict
        The number of edges at each vertex, or an ensemble such as "gnp(3)". Any but a regular one
        of degree 3 or more needs a penalty or self-loops.
    x : array_like
        Values of the field, in the units of the weights.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...
    penalty : float, optional
        What a vertex pays to stay unmatched, in the units of the weights.

    Returns
    -------
    ndarray
        The density, in the shape of `x`, to 1e-8 of a typical value.

    Examples
    --------
    >>> float(field_density("mp", float("inf"), 0).round(8))
    0.5
    """
    _, lattice = posed(problem, z, law, penalty)
    return solve_fields(lattice, FINE).density(lattice.own_field(field_values(x))) / lattice.unit


def field_values(x: ArrayLike) -> Array:
    """Return `x` as an array of floats, refusing NaN."""
    values = np.asarray(x, dtype=float)
    if np.isnan(values).any():
        raise ValueError("x must not be NaN")
    return values


def field_integral(
    lattice: Lattice, integral: Callable[[Fields], float], floor: float = ROUNDING
) -> Estimate:
    """Return an integral over the fields, in the lattice's units. `floor` is its least error."""
    floor += solve_fields(lattice, FINE).grid_error
    return converged(lambda resolution: integral(solve_fields(lattice, resolution)), floor)


def _self_loop_moment(z: EnsembleLike, law: LawLike, penalty: float | None, power: int) -> Estimate:
    lattice = posed("lmp", z, law, penalty)[1]
    if lattice.dense:
        return Estimate(0.0, 0.0)
    moment = field_integral(lattice, lambda fields: fields.self_loop_moment(power))
    return lattice.scaled(Estimate(moment.value / lattice.z, moment.error / lattice.z), power)
