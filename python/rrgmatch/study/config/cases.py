"""Settings that depend on the point: `{mp: 1000, n<=512: 1e6/n, default: 100}`."""

import difflib
import math
import operator
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from rrgmatch.model.ensembles import get_ensemble
from rrgmatch.model.laws import LAWS, get_law
from rrgmatch.model.problems import PROBLEMS_AND_GAP
from rrgmatch.study.config.numbers import parse_number

Coordinates = Mapping[str, Any]
"""Those columns of a Point that are fixed so far. z is the mean degree."""

DEFAULT, NO_PENALTY = "default", "none"
_COMPARISONS = {
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_CONDITION = re.compile(r"(z|n|length|penalty)(<=|>=|=|<|>)(.+)")
_LONGEST_NAME = 150  # of an ensemble; a file's whole name may have 255 characters
_FALLING = re.compile(r"([^/]+)/n(?:\^(\d(?:\.\d+)?))?")


def nearest(word: str, known: Iterable[str]) -> str:
    """Return the end of a message about an unknown word: a suggestion, or else the choices."""
    choices = list(known)
    close = difflib.get_close_matches(word.lower(), choices, n=1)
    return f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(choices)}"


def spell_condition(text: str) -> str:
    """Return a condition in its standard spelling."""
    condition = "".join(text.lower().split())
    names = [*PROBLEMS_AND_GAP, *LAWS, DEFAULT]
    if condition == f"penalty={NO_PENALTY}":
        return condition
    if "(" in condition:
        with suppress(ValueError):  # it may be a law
            return get_ensemble(condition.removeprefix("z=")).name
    if match := _CONDITION.fullmatch(condition):
        return f"{match[1]}{match[2]}{parse_number(match[3])}"
    try:
        return condition if condition in names else get_law(text).name
    except ValueError as error:
        examples = [*names, "z=3", "n<=512", "length>5"]
        advice = error if "(" in text else nearest(condition, examples)
        raise ValueError(f"{text!r} is not a condition; {advice}") from None


def find_case(setting: Any, point: Coordinates) -> tuple[tuple[str, ...], Any]:
    """Return the conditions that hold and the value under them; `default` is tried last.

    Examples
    --------
    >>> find_case({"default": 1, "mp": {"n<64": 2, "default": 3}}, {"problem": "mp", "n": 64})
    (('mp', 'default'), 3)
    """
    if not isinstance(setting, dict):
        return (), setting
    for condition in sorted(setting, key=DEFAULT.__eq__):
        if _holds(condition, point):
            inner, value = find_case(setting[condition], point)
            return (condition, *inner), value
    raise ValueError("no condition holds; add a `default`")


def _holds(condition: str, point: Coordinates) -> bool:
    match = _CONDITION.fullmatch(condition)
    if match is None:
        return condition in (DEFAULT, *point.values())
    if match[1] not in point:
        raise ValueError(f"this key cannot depend on {match[1]}")
    if point[match[1]] is None or match[3] == NO_PENALTY:
        return point[match[1]] is None and match[3] == NO_PENALTY
    return bool(_COMPARISONS[match[2]](float(point[match[1]]), float(match[3])))


def spell_ensemble(value: object) -> int | float | str:
    """Return a value of `z` in its standard spelling: a degree, or an ensemble's name."""
    if isinstance(value, dict):
        value = f"degrees({','.join(f'{degree}:{chance}' for degree, chance in value.items())})"
    if not re.search("[a-z]{2}", str(value), re.IGNORECASE):
        return parse_number(value)
    ensemble = get_ensemble(str(value))
    if len(ensemble.name) > _LONGEST_NAME:
        raise ValueError(
            f"{ensemble.name[:30]}… is too long for a folder's name; give the chances with fewer "
            "digits, or name a law, as in degrees(binom(20, 0.2))"
        )
    return ensemble.z if ensemble.regular else ensemble.name


def spell_effort(value: object) -> int | float | str:
    """Return a number of samples, or a rule such as 1e6/n^1.5, in its standard spelling."""
    text = "".join(str(value).lower().split()).replace("**", "^")
    if "/" not in text:
        return parse_number(value)
    match = _FALLING.fullmatch(text)
    if match is None or parse_number(match[1]) <= 0:
        raise ValueError(f"{value!r} is not a rule like 1e6/n or 1e8/n^1.5")
    return text


def effort_at(effort: int | str, n: int, least: int) -> int:
    """Return the samples at size `n`. A rule is rounded to the nearest, and never below `least`.

    Examples
    --------
    >>> effort_at("1e6/n^1.5", 64, least=2), effort_at("10/n", 64, least=2)
    (1953, 2)
    """
    if isinstance(effort, int):
        return effort
    scale, _, power = effort.partition("/n")
    return max(least, math.floor(float(scale) / n ** float(power[1:] or 1) + 0.5))
