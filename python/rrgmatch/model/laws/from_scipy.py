"""Laws from scipy.stats, frozen or written as text. Importing this module is slow."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
from scipy import special, stats

from rrgmatch.model.arguments import shortest
from rrgmatch.model.laws.discrete import staircase
from rrgmatch.model.laws.inversion import Floats
from rrgmatch.model.laws.law import EXPONENTIAL, UNIFORM, Law
from rrgmatch.model.laws.scipy_law import ScipyLaw, from_density, named_by_values, place, support
from rrgmatch.model.laws.spelling import FAMILIES, PLACE, parameters, read_call, signature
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


def parse(text: str) -> Law:
    """Return the law that `text` spells as a call with plain numbers. Nothing is evaluated."""
    return _bind(*read_call(text))


def from_frozen(distribution: Any, own_stream: bool = False) -> Law:
    """Return the law of a distribution that is frozen, or needs no parameters.

    A user's own frozen law has its stream named as a `Law` has, so that a seed keeps its numbers.
    With `own_stream`, and for kinds that have no numbers to keep, the whole law names the stream.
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
    if law.revised:
        _warn_of_fraction(name)
    law = named_by_values(law, distribution, partial(from_frozen, own_stream=own_stream))
    if own_stream or same or (unfrozen and hasattr(family, "xk")):
        return law
    return replace(law, stream=Law(name, law.upper, law.cdf, law.pdf, lower=law.lower).stream_name)


def _bind(family: str, positional: Sequence[Any], named: Mapping[str, Any]) -> Law:
    """Match the arguments to the family's parameters, as a call would."""
    if family in _REFUSED:
        raise ValueError(f"law {family} {_REFUSED[family]}")
    names = parameters(family)
    given = dict(zip(names, positional, strict=False))
    values = PLACE | given | dict(named)
    fits = len(positional) <= len(names) and set(named) <= set(names) - set(given)
    if not fits or not set(names) <= set(values):
        raise ValueError(f"law {family} takes the parameters ({signature(family)})")
    if any(np.ndim(value) for value in values.values()):
        raise ValueError(f"law {family} must have single numbers as parameters, not arrays")
    shape = tuple(float(values[name]) + 0.0 for name in names if name not in PLACE)
    law = _member(family, shape, *(float(values[name]) + 0.0 for name in PLACE))
    if "scale" not in names and values["loc"] % 1:
        _warn_of_fraction(law.name)
    return law


@cache
def _member(family: str, shape: tuple[float, ...], loc: float, scale: float) -> Law:
    moved = {key: x for key, x in (("loc", loc), ("scale", scale)) if x != PLACE[key]}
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
        return replace(place(name, _member(family, shape, 0.0, 1.0), loc, scale), reader=parse)
    law = replace(_from_formulas(name, frozen, frozen.dist), reader=parse)
    if family == "skewnorm":  # scipy takes milliseconds a point in its left tail
        return replace(law, shortcut=_skew_normal(law, *shape))
    return replace(law, revised=True) if family in _REVISED else law


def _from_formulas(name: str, frozen: Any, family: Any) -> ScipyLaw:
    """Take scipy's formulas, and mend those that are not to be trusted."""
    lower, upper = support(name, frozen)
    if isinstance(family, stats.rv_discrete):
        start, end, cdf, sf, between, cut = staircase(name, frozen)
        return ScipyLaw(
            name, end, cdf, np.zeros_like, lower=start, sf=sf, between=between, revised=cut
        )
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
