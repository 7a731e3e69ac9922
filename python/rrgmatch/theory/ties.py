"""How often the best offers to a vertex are tied, and the tail of long odd cycles that follows."""

from rrgmatch.model.ensembles import EnsembleLike, get_ensemble
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.theory.fields import field_integral
from rrgmatch.theory.lattice import Lattice, posed
from rrgmatch.theory.public import REGULAR, public

FLOOR = 1e-11
"""Allowance for rounding. u′ is a derivative, and so ten times less accurate than u."""


@public(REGULAR)
def two_way_ties(z: EnsembleLike, law: LawLike = "exponential") -> Estimate:
    """Return J2 = z(z−1) ∫ u^(z−2) u′² dx, the density of ties between a vertex's best two offers.

    An offer is an edge's weight less the cavity field at its far end, and u(x) = P(offer > x).

    Examples
    --------
    >>> round(two_way_ties(3).value, 8)
    0.43225904
    """
    lattice = _lattice(z, law)
    return lattice.scaled(_ties(lattice, 2), power=-1)


@public(REGULAR)
def three_way_ties(z: EnsembleLike, law: LawLike = "exponential") -> Estimate:
    """Return J3 = z(z−1)(z−2) ∫ u^(z−3) (−u′)³ dx, the density of triple ties at a vertex.

    An offer is an edge's weight less the cavity field at its far end, and u(x) = P(offer > x).

    Examples
    --------
    >>> round(three_way_ties(float("inf")).value, 8)
    1.33333333
    """
    lattice = _lattice(z, law)
    return lattice.scaled(_ties(lattice, 3), power=-2)


@public(REGULAR)
def odd_tail_amplitude(z: EnsembleLike, law: LawLike = "exponential") -> Estimate:
    """Return A such that matching's odd cycle terms fall as A/length².

    It equals 2 J2/J3: see `two_way_ties` and `three_way_ties`.

    Examples
    --------
    >>> round(odd_tail_amplitude(float("inf")).value, 7)
    1.5
    """
    lattice = _lattice(z, law)
    two, three = _ties(lattice, 2), _ties(lattice, 3)
    relative_error = two.error / two.value + three.error / three.value  # bounds add linearly
    return lattice.scaled(2 * two.value / three.value * Estimate(1.0, relative_error))


def _lattice(z: EnsembleLike, law: LawLike) -> Lattice:
    """Return the lattice for a density of ties, or refuse an ensemble where it has no use."""
    if not (ensemble := get_ensemble(z)).regular:
        raise ValueError(
            "densities of ties, and the 1/length² tail of odd cycles, belong to regular graphs "
            f"with no penalty; on {ensemble.label} all cycle terms fall geometrically"
        )
    return posed("mp", ensemble, law)[1]


def _ties(lattice: Lattice, count: int) -> Estimate:
    """Return J_count in the lattice's units."""
    return field_integral(lattice, lambda fields: fields.ties(count), FLOOR)
