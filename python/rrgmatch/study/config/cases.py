"""Settings that depend on the point: `{mp: 1000, n<=512: 1e6/n, default: 100}`."""

import difflib
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from operator import eq, ge, gt, le, lt
from typing import Any

from rrgmatch.model.ensembles import get_ensemble
from rrgmatch.model.laws import LAWS, get_law
from rrgmatch.model.problems import PROBLEMS_AND_GAP
from rrgmatch.study.config.values import NO_PENALTY, parse_number

Coordinates = Mapping[str, Any]
"""What is known of a point so far: its problem and law, and then its z, penalty, length or n."""
Case = tuple[tuple[str, ...], Any]
"""The conditions that hold at a point, from the outermost in, and the value under them."""

DEFAULT = "default"
_COMPARISONS = {"=": eq, "<": lt, "<=": le, ">": gt, ">=": ge}
_CONDITION = re.compile(r"(z|n|length|penalty)(<=|>=|=|<|>)(.+)")


def nearest(word: str, known: Iterable[str]) -> str:
    """Return the end of a message about an unknown word: a suggestion, or else the choices."""
    choices = list(known)
    close = difflib.get_close_matches(word.lower(), choices, n=1)
    return f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(choices)}"


def spell_condition(text: str) -> str:
    """Return a condition in its standard spelling."""
    condition = "".join(text.lower().split())
    names = [*PROBLEMS_AND_GAP, *LAWS, DEFAULT]
    if condition in (*names, f"penalty={NO_PENALTY}"):
        return condition
    if "(" in condition:
        with suppress(ValueError):  # it may be a law
            return get_ensemble(condition.removeprefix("z=")).name
    if match := _CONDITION.fullmatch(condition):
        return f"{match[1]}{match[2]}{parse_number(match[3])}"
    try:
        return get_law(text).name
    except ValueError as error:
        advice = error if "(" in text else nearest(condition, [*names, "z=3", "n<=512", "length>5"])
        raise ValueError(f"{text!r} is not a condition; {advice}") from None


def find_case(setting: Any, point: Coordinates) -> Case:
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
    """A condition on z either names the ensemble or compares its mean degree."""
    if "z" in point:
        ensemble = get_ensemble(point["z"])
        point = {**point, "z": ensemble.z, "ensemble": ensemble.name}
    if not (match := _CONDITION.fullmatch(condition)):
        return condition in (DEFAULT, *point.values())
    name, comparison, bound = match.groups()
    if name not in point:
        raise ValueError(f"this key cannot depend on {name}")
    if NO_PENALTY in (point[name], bound):
        return bool(point[name] == bound)
    return bool(_COMPARISONS[comparison](float(point[name]), float(bound)))
