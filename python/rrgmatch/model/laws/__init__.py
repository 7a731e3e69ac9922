"""Laws of the link weights, in units of z/2.

The two built-in laws have density 1 at the origin, and so the same cost at infinite z.
"""

from typing import Protocol

from rrgmatch.model.laws.law import BUILT_IN, Law

__all__ = ["LAWS", "Law", "LawLike", "get_law"]

LAWS: dict[str, Law] = {law.name: law for law in BUILT_IN}
"""The laws that have a name of their own."""


class Distribution(Protocol):
    """A distribution of scipy.stats."""

    def support(self) -> object: ...


LawLike = str | Law | Distribution


def get_law(law: LawLike) -> Law:
    """Return the `Law` that `law` stands for. On a graph of degree z, a weight is z/2 times it.

    Parameters
    ----------
    law : str, Law or scipy.stats distribution
        Any of the forms in docs/laws.md. A `Law` is returned as it is.

    Returns
    -------
    Law
        Its ``name`` is the family, the shape parameters, and then `loc` and `scale` unless they are
        0 and 1. "expon" and "uniform(0, 1)" are the built-in laws, but "gamma(1)" keeps its name
        and has its own random numbers. An object of no family is named with a hash of its values.

    Examples
    --------
    >>> float(get_law("uniform").survival(0.25))
    0.75
    >>> get_law("beta(a=2.0, b=1, loc=0, scale=3)").name
    'beta(2,1,scale=3)'
    """
    if isinstance(law, Law):
        return law
    if isinstance(law, str) and (name := law.strip().lower().removesuffix("()")) in LAWS:
        return LAWS[name]
    from rrgmatch.model.laws import from_scipy

    return from_scipy.read(law)
