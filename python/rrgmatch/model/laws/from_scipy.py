"""Laws from scipy.stats, frozen or written as text. Importing this module is slow."""

import difflib
import math
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from scipy import special, stats

from rrgmatch.model.laws.inversion import Floats
from rrgmatch.model.laws.law import EXPONENTIAL, UNIFORM, Law

FAMILIES: dict[str, Any] = {
    name: family
    for name, family in vars(stats).items()
    if isinstance(family, stats.rv_continuous | stats.rv_discrete)
}
HOW = "exponential, uniform, or a scipy.stats distribution such as gamma(2) or norm(loc=1, scale=2)"

_CALL = re.compile(r"(?:(?:scipy\.)?stats\.)?(\w+)\s*(?:\(([^()]*)\))?", re.ASCII)
_ARGUMENT = re.compile(r"(?:(\w+)\s*=\s*)?([-+]?(?:inf|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?))")
_BUILT_IN = {"expon": EXPONENTIAL, "uniform": UNIFORM}
_PLACE = {"loc": 0.0, "scale": 1.0}


class ScipyLaw(Law):
    """A member of a family of scipy.stats. There is one object for each, and its name says all."""

    _standard: tuple[Law, float, float]
    _quick: Law

    @property
    def stream_name(self) -> str:
        """The name, which no other law has."""
        return self.name

    @property
    def standard(self) -> tuple[Law, float, float]:
        """The same family and shape at loc = 0 and scale = 1, then this law's loc and scale."""
        return self._standard

    @property
    def quick(self) -> Law:
        """The same law, with a closed formula where scipy would integrate the density."""
        return self._quick

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return parse, (self.name,)


def parse(text: str) -> Law:
    """Return the law that `text` spells as a call with plain numbers. Nothing is evaluated."""
    call = _CALL.fullmatch(text.strip())
    if call is None:
        raise ValueError(f"law must be {HOW}, not {text!r}")
    family, inside = call[1].lower(), (call[2] or "").strip()
    if family not in FAMILIES:
        guess = "".join(
            f"; did you mean {name!r}?" for name in difflib.get_close_matches(family, FAMILIES, 1)
        )
        raise ValueError(f"law must be {HOW}, not {text!r}{guess}")
    positional: list[float] = []
    named: dict[str, float] = {}
    for piece in inside.split(",") if inside else []:
        argument = _ARGUMENT.fullmatch(piece.strip())
        if argument is None:
            raise ValueError(f"law {text!r}: {piece.strip()!r} is not a plain number")
        if argument[1] in named or (named and not argument[1]):
            raise ValueError(f"law {text!r}: {piece.strip()!r} is repeated or out of order")
        if argument[1]:
            named[argument[1]] = float(argument[2])
        else:
            positional.append(float(argument[2]))
    return _bind(family, positional, named)


def from_distribution(distribution: Any) -> Law:
    """Return the law of a distribution that is frozen, or needs no parameters."""
    generic = stats.rv_continuous | stats.rv_discrete
    unfrozen = isinstance(distribution, generic)
    family = distribution if unfrozen else getattr(distribution, "dist", None)
    if not isinstance(family, generic):
        raise ValueError(f"law must be {HOW}, not {distribution!r}")
    name = str(getattr(family, "name", "own"))
    arguments = ((), {}) if unfrozen else (distribution.args, distribution.kwds)
    known = FAMILIES.get(name)
    if type(known) is type(family) and (known.a, known.b) == (family.a, family.b):  # type: ignore[union-attr]
        return _bind(name, *arguments)
    if unfrozen and getattr(family, "shapes", None):
        raise ValueError(f"law {name} needs its parameters: freeze it first")
    return _from_frozen(Law, name, distribution)


def _bind(family: str, positional: Sequence[Any], named: Mapping[str, Any]) -> Law:
    """Match the arguments to the family's parameters, as a call would."""
    shapes = (FAMILIES[family].shapes or "").replace(",", " ").split()
    continuous = isinstance(FAMILIES[family], stats.rv_continuous)
    parameters = [*shapes, "loc", *["scale"] * continuous]
    given = dict(zip(parameters, positional, strict=False))
    values = _PLACE | given | dict(named)
    fits = len(positional) <= len(parameters) and set(named) <= set(parameters) - set(given)
    if not fits or not set(shapes) <= set(values):
        signature = ", ".join(f"{p}={_PLACE[p]:g}" if p in _PLACE else p for p in parameters)
        raise ValueError(f"law {family} takes the parameters ({signature})")
    if any(np.ndim(value) for value in values.values()):
        raise ValueError(f"law {family} must have single numbers as parameters, not arrays")
    loc, scale, *shape = (float(values[name]) + 0.0 for name in (*_PLACE, *shapes))
    return _member(family, tuple(shape), loc, scale)


@cache
def _member(family: str, shape: tuple[float, ...], loc: float, scale: float) -> Law:
    place = {key: x for key, x in (("loc", loc), ("scale", scale)) if x != _PLACE[key]}
    if not place and family in _BUILT_IN:
        return _BUILT_IN[family]
    written = [*map(_shortest, shape), *(f"{key}={_shortest(x)}" for key, x in place.items())]
    name = f"{family}({','.join(written)})" if written else family
    with np.errstate(all="ignore"):
        frozen = FAMILIES[family](*shape, **place)
        valid = math.isfinite(loc) and 0 < scale < math.inf and not np.isnan(frozen.support()).any()
    if not valid:
        raise ValueError(f"law {name} has a parameter out of range; see scipy.stats.{family}")
    law = _from_frozen(ScipyLaw, name, frozen)
    standard = _member(family, shape, 0.0, 1.0) if place else law
    object.__setattr__(law, "_standard", (standard, loc, scale))
    slow = family == "skewnorm" and not place  # scipy takes milliseconds a point in its left tail
    object.__setattr__(law, "_quick", _skew_normal(law, *shape) if slow else law)
    return law


def _skew_normal(law: Law, skew: float) -> Law:
    def cdf(x: Floats) -> Floats:
        return np.maximum(special.ndtr(x) - 2 * special.owens_t(x, skew), 0.0)

    return Law(law.name, law.upper, cdf, law.pdf, lower=law.lower)


def _from_frozen(kind: type[Law], name: str, frozen: Any) -> Law:
    lower, upper = map(float, frozen.support())
    density = getattr(frozen, "pdf", np.zeros_like)  # a discrete law has none
    return kind(name, upper, frozen.cdf, density, lower=lower, sf=frozen.sf)


def _shortest(number: float) -> str:
    """Return the shortest text that reads back as `number`."""
    return repr(number).removesuffix(".0").replace("e+", "e")
