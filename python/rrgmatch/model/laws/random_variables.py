"""Laws from the objects that scipy.stats has had since 1.15, such as ``Normal`` and ``Mixture``.

They are known by their methods, so an older scipy imports this too. To see what one was made from,
we read scipy's private attributes. Should those change, it is still taken by its formulas.
"""

import re
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import stats

from rrgmatch.model.laws.discrete import whole_numbers
from rrgmatch.model.laws.from_scipy import from_frozen
from rrgmatch.model.laws.law import Law
from rrgmatch.model.laws.scipy_law import ScipyLaw, from_density, named_by_values, place, support


def from_variable(variable: Any) -> Law:
    """Return the law of such an object: that of the frozen distribution, if there is one."""
    title = re.sub(r"\s|,\s*(?=[])])", "", re.sub(r"(?<=[\d.]) +(?=\d)", ",", str(variable)))
    lower, upper = support(title, variable)
    if (frozen := _as_frozen(variable)) is not None:
        return from_frozen(frozen, own_stream=True)
    if (parts := _shift_and_scale(variable)) and parts[1:] != (0, -1):
        inner, loc, scale = parts
        law = place(title, from_variable(inner if scale > 0 else -inner), loc, abs(scale))
    elif _is(variable, "DiscreteDistribution", subclass=True):
        cdf, sf = (lambda x, f=f: f(np.floor(x)) for f in (variable.cdf, variable.ccdf))
        law = ScipyLaw(title, upper, cdf, np.zeros_like, lower=lower, sf=sf, between=whole_numbers)
    else:
        # scipy often integrates the density anew for each value of the cdf, so we do it once.
        law = ScipyLaw(title, upper, variable.cdf, variable.pdf, lower=lower, sf=variable.ccdf)
        law = from_density(law) or _by_subtraction(law, variable)
    return named_by_values(law, variable, from_variable)


def _by_subtraction(law: ScipyLaw, variable: Any) -> ScipyLaw:
    """Give a truncated law its cdf from that of the whole law. Any other stays as it is."""
    if not (_is(variable, "TruncatedDistribution") and hasattr(variable, "_dist")):
        return law
    whole = from_variable(variable._dist).distribution
    start, end = whole([law.lower, law.upper])
    return replace(law, cdf=lambda x: (whole(x) - start) / (end - start), sf=None)


def _as_frozen(variable: Any) -> Any:
    """Return the same law as a frozen distribution, or None."""
    if _is(variable, "Normal") or _is(variable, "StandardNormal"):
        return stats.norm(variable.mu, variable.sigma)
    if _is(variable, "Uniform"):
        return stats.uniform(variable.a, variable.b - variable.a)
    if _is(variable, "Logistic"):
        return stats.logistic()
    if _is(variable, "Binomial"):
        return stats.binom(variable.n, variable.p)
    if parts := _shift_and_scale(variable):
        inner, loc, scale = _as_frozen(parts[0]), *parts[1:]
        if inner is None or scale < 0:
            return None
        named = dict(zip(("loc", "scale"), inner.args, strict=False)) | inner.kwds
        moved = {"loc": loc + scale * named.get("loc", 0), "scale": scale * named.get("scale", 1)}
        return inner.dist(**named | moved)
    for method in vars(type(variable)).values():  # make_distribution borrows a family's methods
        family = getattr(method, "__self__", None)
        given = getattr(variable, "_original_parameters", None)
        if isinstance(family, stats.rv_continuous | stats.rv_discrete) and given is not None:
            return family(**given)
    return None


def _shift_and_scale(variable: Any) -> tuple[Any, float, float] | None:
    """Return (X, loc, scale) if `variable` was made as loc + scale × X."""
    if _is(variable, "ShiftedScaledDistribution") and hasattr(variable, "_dist"):
        return variable._dist, float(variable.loc), float(variable.scale)
    return None


def _is(variable: Any, name: str, subclass: bool = False) -> bool:
    """Whether `variable` has scipy's class of that name."""
    kinds = type(variable).__mro__[: None if subclass else 1]
    return any(kind.__name__ == name and kind.__module__.startswith("scipy.") for kind in kinds)
