"""Laws of the graph: regular, Erdős–Rényi, or with any law of degrees."""

import math
import numbers
import re
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

from rrgmatch.model.arguments import whole_number
from rrgmatch.model.ensembles.degrees import from_chances, from_law
from rrgmatch.model.ensembles.ensemble import INFINITE_DEGREE, Ensemble, Regular
from rrgmatch.model.ensembles.erdos_renyi import Gnm, Gnp
from rrgmatch.model.laws import Distribution, get_law

__all__ = ["INFINITE_DEGREE", "Ensemble", "EnsembleLike", "get_ensemble"]

EnsembleLike: TypeAlias = float | str | Mapping[Any, Any] | Distribution | Ensemble

_BY_MEAN_DEGREE = {"gnp": Gnp, "gnm": Gnm}
_HOW = "a whole number, gnp(3), gnm(3), or degrees(1: 0.25, 3: 0.75)"


def get_ensemble(z: EnsembleLike, least: int = 1) -> Ensemble:
    """Return the random graphs that `z` stands for, in any form that `random_graph` describes.

    All spellings of the same numbers give the same ``name``. A regular graph's degree must be
    `least` or more.

    Examples
    --------
    >>> get_ensemble(3).name, get_ensemble("GNP( 2.50 )").name, get_ensemble({3: 0.75, 1: 0.25}).z
    ('z3', 'gnp(2.5)', 2.5)
    """
    if isinstance(z, str):
        z = _parse(z)
    elif isinstance(z, Mapping):
        z = from_chances(z)
    elif not isinstance(z, Ensemble | numbers.Real):
        if not hasattr(z, "support"):
            raise ValueError(f"z must be {_HOW}, not {z!r}")
        z = from_law(get_law(z))  # type: ignore[arg-type]
    if isinstance(z, Ensemble) and not z.regular:
        return z
    degree = z.z if isinstance(z, Ensemble) else z
    return INFINITE_DEGREE if degree == math.inf else Regular(whole_number("z", degree, least))


@lru_cache(maxsize=256)
def _parse(text: str) -> Ensemble | float:
    """Read an ensemble's name, or a degree. Nothing is evaluated."""
    packed = "".join(text.lower().split())
    call = re.fullmatch(r"(\w+)\((.+)\)", packed)
    if call is None:
        degree = packed.removeprefix("z")
        return math.inf if degree in ("inf", "infinity") else _number(degree, text)
    kind, inside = call.groups()
    if kind in _BY_MEAN_DEGREE:
        return _BY_MEAN_DEGREE[kind](_number(inside.removeprefix("z="), text))
    if kind != "degrees":
        raise ValueError(f"z must be {_HOW}, not {text!r}")
    if "(" in inside:
        return from_law(get_law(inside))
    pairs = [re.split("[:=]", pair) for pair in inside.strip("{}").removesuffix(",").split(",")]
    if any(len(pair) != 2 for pair in pairs):
        raise ValueError(f"z = {text!r} must list each degree with its chance, as in 3: 0.75")
    chances = {_number(degree, text): _number(chance, text) for degree, chance in pairs}
    if len(chances) < len(pairs):
        raise ValueError(f"z = {text!r} names a degree twice")
    return from_chances(chances)


def _number(word: str, text: str) -> float:
    """Read a decimal number, or a fraction such as 1/3."""
    try:
        return float(Fraction(word) if "/" in word else word)
    except (ValueError, ArithmeticError):
        raise ValueError(f"z must be {_HOW}, not {text!r}") from None
