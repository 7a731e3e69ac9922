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
    law
        ``"exponential"``, ``"uniform"``, a frozen scipy.stats distribution, the same written as
        text, an object such as ``scipy.stats.Normal()``, or a `Law`, which is returned as it is.
        Text is parsed, never evaluated.

    Returns
    -------
    Law
        Every spelling of a law in one of scipy's families gives the same ``name``, and that name
        gives the law.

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
    from scipy.stats import rv_continuous, rv_discrete

    from rrgmatch.model.laws import from_scipy, random_variables, spelling

    if isinstance(law, str):
        return from_scipy.parse(law)
    if isinstance(getattr(law, "dist", law), rv_continuous | rv_discrete):
        return from_scipy.from_frozen(law)
    if not all(hasattr(law, method) for method in ("support", "pdf", "cdf", "ccdf")):
        raise ValueError(f"law must be {spelling.HOW}, not {law!r}")
    if isinstance(law, type):
        raise ValueError(f"law {law.__name__} is a family: call it with its parameters")
    return random_variables.from_variable(law)
