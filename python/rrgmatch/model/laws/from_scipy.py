"""Laws from scipy.stats. Importing this module is slow.

Whatever stands for a member of one of scipy's families, be it text or an object, ends in `_member`
and so has one name. Any other object is taken by its formulas, and named after its values.
"""

import math
import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
from scipy import special, stats

from rrgmatch.model.arguments import shortest
from rrgmatch.model.laws.discrete import discrete_law, staircase
from rrgmatch.model.laws.inversion import Floats
from rrgmatch.model.laws.law import EXPONENTIAL, UNIFORM, Law
from rrgmatch.model.laws.scipy_law import ScipyLaw, from_density, named_by_values, place, support
from rrgmatch.model.laws.spelling import FAMILIES, HOW, read_call, signature
from rrgmatch.model.laws.table import OCTAVES

_BUILT_IN = {"expon": EXPONENTIAL, "uniform": UNIFORM}
_BY_QUADRATURE = {"genhyperbolic", "geninvgauss", "norminvgauss"}
"""Families whose cdf scipy finds by a quadrature that fails far out in the tails."""
_REVISED = {"logser", "yulesimon", "zipfian"}
"""Families whose cdf or sf rises between whole numbers, in some scipy. See `Law.revision`."""
_REFUSED = {
    "levy_stable": "has infinite variance unless it is norm, and scipy finds its cdf and density "
    "only by a quadrature that is too rough for the exact methods",
    "studentized_range": "is too slow to tabulate: scipy takes a double integral for each value "
    "of its cdf or density",
    "vonmises": "is a law of angles, and its cdf goes on rising past 1; use vonmises_line",
}


def read(law: Any) -> Law:
    """Return the law of a text, a frozen distribution, or an object such as ``Normal()``."""
    if isinstance(law, str):
        return _bind(*read_call(law))
    if isinstance(getattr(law, "dist", law), stats.rv_continuous | stats.rv_discrete):
        return _from_frozen(law)
    if not all(hasattr(law, method) for method in ("support", "pdf", "cdf", "ccdf")):
        raise ValueError(f"law must be {HOW}, not {law!r}")
    if isinstance(law, type):
        raise ValueError(f"law {law.__name__} is a family: call it with its parameters")
    return _from_variable(law)


def _from_frozen(distribution: Any, own_stream: bool = False) -> Law:
    """Return the law of a distribution that is frozen, or needs no parameters.

    A user's own frozen law names its random stream by two quantiles, as a `Law` does, so that a
    seed gives the numbers it always has. Kinds of object that earlier versions did not take, and
    any with `own_stream`, name it by a hash of all their values.
    """
    unfrozen = not hasattr(distribution, "dist")
    family = distribution if unfrozen else distribution.dist
    name = str(getattr(family, "name", "own"))
    arguments = ((), {}) if unfrozen else (distribution.args, distribution.kwds)
    known: Any = FAMILIES.get(name)
    same = type(known) is type(family) and (known.a, known.b) == (family.a, family.b)
    if same and (unfrozen or name != "poisson_binom"):  # whose one parameter is a list
        return _bind(name, *arguments)
    if unfrozen and family.numargs:
        raise ValueError(f"law {name} needs its parameters: freeze it first")
    discrete = isinstance(family, stats.rv_discrete)
    law = _from_formulas(name, family() if unfrozen and discrete else distribution, family)
    if law.revision:
        _warn_of_fraction(name)
    reader = partial(_from_frozen, own_stream=own_stream)
    law = replace(named_by_values(law, distribution), reader=reader)
    if own_stream or same or (unfrozen and hasattr(family, "xk")):
        return law
    return replace(law, stream=Law(name, law.upper, law.cdf, law.pdf, lower=law.lower).stream_name)


def _bind(family: str, positional: Sequence[Any], named: Mapping[str, Any]) -> Law:
    """Match the arguments to the family's parameters, as a call would."""
    if family in _REFUSED:
        raise ValueError(f"law {family} {_REFUSED[family]}")
    try:
        given = signature(family).bind(*positional, **named).arguments
    except TypeError:
        raise ValueError(f"law {family} takes the parameters {signature(family)}") from None
    if any(np.ndim(value) for value in given.values()):
        raise ValueError(f"law {family} must have single numbers as parameters, not arrays")
    values = {name: float(value) + 0.0 for name, value in given.items()}  # no minus zero
    loc, scale = values.pop("loc", 0.0), values.pop("scale", 1.0)
    law = _member(family, tuple(values.values()), loc, scale)
    if isinstance(FAMILIES[family], stats.rv_discrete) and loc % 1:
        _warn_of_fraction(law.name)
    return law


@cache
def _member(family: str, shape: tuple[float, ...], loc: float, scale: float) -> Law:
    moved = {key: x for key, x, default in (("loc", loc, 0), ("scale", scale, 1)) if x != default}
    if not moved and family in _BUILT_IN:
        return _BUILT_IN[family]
    written = [*map(shortest, shape), *(f"{key}={shortest(x)}" for key, x in moved.items())]
    name = f"{family}({','.join(written)})" if written else family
    with np.errstate(all="ignore"):
        frozen = FAMILIES[family](*shape, **moved)
        valid = math.isfinite(loc) and 0 < scale < math.inf and not np.isnan(frozen.support()).any()
    if not valid:
        raise ValueError(f"law {name} has a parameter out of range; see scipy.stats.{family}")
    if moved and not (isinstance(frozen.dist, stats.rv_discrete) and loc % 1):
        return place(name, _member(family, shape, 0.0, 1.0), loc, scale)
    law = _from_formulas(name, frozen, frozen.dist)
    if family == "skewnorm":  # scipy takes milliseconds a point in its left tail
        return replace(law, shortcut=_skew_normal(law, *shape))
    return replace(law, revision=1) if family in _REVISED else law


def _from_formulas(name: str, frozen: Any, family: Any) -> ScipyLaw:
    """Take scipy's formulas, and mend those that are not to be trusted."""
    lower, upper = support(name, frozen)
    if isinstance(family, stats.rv_discrete):
        return discrete_law(name, frozen)
    law = ScipyLaw(name, upper, frozen.cdf, frozen.pdf, lower=lower, sf=frozen.sf)
    if any(type(family) is type(FAMILIES[known]) for known in _BY_QUADRATURE):
        return from_density(law) or law
    if type(family)._cdf is stats.rv_continuous._cdf and (integrated := from_density(law)):
        # Where scipy's own quadrature is right the samplers use it, so a seed keeps its numbers.
        quick = Law(name, upper, integrated.cdf, law.pdf, lower=lower, sf=integrated.sf)
        return replace(law, shortcut=quick) if _agree(law, quick) else integrated
    return law


def _agree(law: Law, exact: Law) -> bool:
    """Whether the cdf of `law` rises to 1, and is right as far out as its tail is judged."""
    p = OCTAVES[8:]
    with warnings.catch_warnings(action="ignore"):
        try:
            found = law.distribution(exact.quantile(p)), law.survival(exact.upper_quantile(p))
            return bool((abs(found - p) <= np.minimum(1e-9, p / 10)).all() and law.span)
        except (ArithmeticError, ValueError):
            return False


def _warn_of_fraction(name: str) -> None:
    warnings.warn(
        f"law {name} is drawn as scipy's rvs draws it, which cuts k + loc to a whole number. "
        "To keep the fraction, give the values to scipy.stats.rv_discrete(values=...)",
        stacklevel=2,
    )


def _skew_normal(law: Law, skew: float) -> Law:
    def cdf(x: Floats) -> Floats:
        return np.maximum(special.ndtr(x) - 2 * special.owens_t(x, skew), 0.0)

    return Law(law.name, law.upper, cdf, law.pdf, lower=law.lower)


def _from_variable(variable: Any) -> Law:
    """Return the law of an object of the kind that scipy 1.15 added, such as ``Mixture``.

    To see what it was made from, we read scipy's private attributes. Should those change, it is
    still taken by its formulas.
    """
    title = re.sub(r"\s|,\s*(?=[])])", "", re.sub(r"(?<=[\d.]) +(?=\d)", ",", str(variable)))
    lower, upper = support(title, variable)
    if (frozen := _as_frozen(variable)) is not None:
        return _from_frozen(frozen, own_stream=True)
    if (parts := _shift_and_scale(variable)) and parts[1:] != (0, -1):
        inner, loc, scale = parts
        law = place(title, _from_variable(inner if scale > 0 else -inner), loc, abs(scale))
    elif _is(variable, "DiscreteDistribution", subclass=True):
        cdf, sf = (lambda x, f=f: f(np.floor(x)) for f in (variable.cdf, variable.ccdf))
        law = staircase(title, lower, upper, cdf, sf)
    else:
        # scipy often integrates the density anew for each value of the cdf, so we do it once.
        law = ScipyLaw(title, upper, variable.cdf, variable.pdf, lower=lower, sf=variable.ccdf)
        law = from_density(law) or _by_subtraction(law, variable)
    return named_by_values(law, variable)


def _by_subtraction(law: ScipyLaw, variable: Any) -> ScipyLaw:
    """Give a truncated law its cdf from that of the whole law. Any other stays as it is."""
    if not (_is(variable, "TruncatedDistribution") and hasattr(variable, "_dist")):
        return law
    whole = _from_variable(variable._dist).distribution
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
    """Whether `variable` has scipy's class of that name. An older scipy may lack the class."""
    kinds = type(variable).__mro__[: None if subclass else 1]
    return any(kind.__name__ == name and kind.__module__.startswith("scipy.") for kind in kinds)
