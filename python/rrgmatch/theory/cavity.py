"""The infinite graph: cost, unmatched vertices, self-loops and the law of the cavity fields."""

import math

from numpy.typing import ArrayLike

from rrgmatch.model.ensembles import EnsembleLike
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.problems import Problem
from rrgmatch.theory.fields import Fields, field_integral, solve_fields
from rrgmatch.theory.lattice import Array, posed
from rrgmatch.theory.public import public, without_nan
from rrgmatch.theory.resolution import FINE

POINT_FLOOR = 1e-10
"""Allowance for the error of the fields at one point, which is more than that of an integral."""


@public()
def cavity_cost(
    problem: str | Problem,
    z: EnsembleLike,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Estimate:
    """Return E_z, the average optimal cost as N → ∞: the total, penalties included, over N/2.

    Matching, assignment and fractional matching share one value.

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


@public()
def unmatched_share(
    problem: str | Problem,
    z: EnsembleLike,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Estimate:
    """Return the share of the vertices that pay the penalty, as N → ∞.

    It is 0 if there is no penalty. A vertex that uses its self-loop counts as matched.

    Examples
    --------
    >>> round(unmatched_share("mp", "gnp(3)", penalty=1).value, 6)
    0.230768
    """
    problem, lattice = posed(problem, z, law, penalty)
    if problem.penalty is None:
        return Estimate(0.0, 0.0)
    return field_integral(lattice, Fields.unmatched, POINT_FLOOR)


@public()
def self_loop_cost(
    z: EnsembleLike, law: LawLike = "exponential", *, penalty: float | None = None
) -> Estimate:
    """Return φ_1, what the loopy problem spends per vertex on self-loops, as N → ∞.

    Examples
    --------
    >>> round(self_loop_cost(3).value, 7)
    0.0735219
    """
    return _self_loop_moment(z, law, penalty, power=1)


@public()
def self_loop_probability(
    z: EnsembleLike, law: LawLike = "exponential", *, penalty: float | None = None
) -> Estimate:
    """Return the probability that a vertex is matched to itself in the loopy problem, as N → ∞.

    Examples
    --------
    >>> round(self_loop_probability(3).value, 7)
    0.1679477
    """
    return _self_loop_moment(z, law, penalty, power=0)


@public()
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
    return solve_fields(lattice, FINE).tail(lattice.own_field(without_nan("x", x)))


@public()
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
    field = lattice.own_field(without_nan("x", x))
    return solve_fields(lattice, FINE).density(field) / lattice.unit


def _self_loop_moment(z: EnsembleLike, law: LawLike, penalty: float | None, power: int) -> Estimate:
    _, lattice = posed("lmp", z, law, penalty)
    if lattice.dense:
        return Estimate(0.0, 0.0)
    moment = field_integral(lattice, lambda fields: fields.self_loop_moment(power))
    return lattice.scaled(moment / lattice.z, power)
