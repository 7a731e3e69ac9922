"""How often the best offers to a vertex are tied, and υ: the part of a not due to cycles."""

from rrgmatch.model.ensembles import EnsembleLike, get_ensemble
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.problems import Problem
from rrgmatch.progress import shows_progress
from rrgmatch.theory.cavity import field_integral
from rrgmatch.theory.lattice import Lattice, get_lattice, posed
from rrgmatch.theory.spread import degree_term

FLOOR = 1e-11
"""Allowance for rounding. u′ is a derivative, and so ten times less accurate than u."""


@shows_progress
def two_way_ties(z: EnsembleLike, law: LawLike = "exponential") -> Estimate:
    """Return J2 = z(z−1) ∫ u^(z−2) u′² dx, the density of ties between a vertex's best two offers.

    An offer is an edge's weight less the cavity field at its far end, and u(x) = P(offer > x).

    Parameters
    ----------
    z : int or math.inf
        The degree, or number of edges at each vertex: 3 or more.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...

    Returns
    -------
    Estimate
        J2, with a bound on its numerical error.

    Examples
    --------
    >>> round(two_way_ties(3).value, 8)
    0.43225904
    """
    lattice = tied_lattice(z, law)
    return lattice.scaled(own_ties(lattice, 2), power=-1)


@shows_progress
def three_way_ties(z: EnsembleLike, law: LawLike = "exponential") -> Estimate:
    """Return J3 = z(z−1)(z−2) ∫ u^(z−3) (−u′)³ dx, the density of triple ties at a vertex.

    An offer is an edge's weight less the cavity field at its far end, and u(x) = P(offer > x).

    Parameters
    ----------
    z : int or math.inf
        The degree, or number of edges at each vertex: 3 or more.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...

    Returns
    -------
    Estimate
        J3, with a bound on its numerical error.

    Examples
    --------
    >>> round(three_way_ties(float("inf")).value, 8)
    1.33333333
    """
    lattice = tied_lattice(z, law)
    return lattice.scaled(own_ties(lattice, 3), power=-2)


@shows_progress
def upsilon(
    problem: str | Problem,
    z: EnsembleLike,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Estimate:
    """Return υ_z, the part of a in E_z(N) = E_z + a/N + … that is not due to cycles.

    On regular graphs it is −(z − 1)/(z J2) in the assignment problem, and 0 in the others. On other
    graphs it comes from the spread of the degrees. Both arguments are heuristic.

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
    penalty : float, optional
        What a vertex pays to stay unmatched, in the units of the weights.

    Returns
    -------
    Estimate
        υ_z, with a bound on its numerical error.

    Examples
    --------
    >>> round(upsilon("ap", 3).value, 6)
    -1.542285
    """
    problem, lattice = posed(problem, z, law, penalty, or_gap=True)
    if not (lattice.branching.ensemble.regular or problem.difference):
        return lattice.scaled(degree_term(lattice))
    if not problem.bipartite:
        return Estimate(0.0, 0.0)
    ties = two_way_ties(z, law)
    value = -(1 - 1 / lattice.z) / ties.value
    return Estimate(value, -value * ties.error / ties.value)


def tied_lattice(z: EnsembleLike, law: LawLike) -> Lattice:
    """Return the lattice for a density of ties, or refuse an ensemble where it has no use."""
    if not (ensemble := get_ensemble(z)).regular:
        raise ValueError(
            "densities of ties, and the 1/length² tail of odd cycles, belong to regular graphs "
            f"with no penalty; on {ensemble.label} all cycle terms fall geometrically"
        )
    return get_lattice(ensemble, law)


def own_ties(lattice: Lattice, count: int) -> Estimate:
    """Return J_count in the lattice's units."""
    return field_integral(lattice, lambda fields: fields.ties(count), FLOOR)
