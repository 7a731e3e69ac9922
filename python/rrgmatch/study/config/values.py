"""Single values and lists as people type them, each brought to one standard spelling."""

import math
import re
from decimal import Decimal

from rrgmatch.model.ensembles import get_ensemble
from rrgmatch.model.ensembles.ensemble import MAX_VERTICES

MAX_RANGE = 10_000
PER_SERIES, NO_PENALTY = " per series", "none"

_NUMBER = re.compile(r"[+-]?(\d+(_\d+)*\.?\d*|\.\d+)(e[+-]?\d{1,2})?", re.IGNORECASE)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([., ]\d{3})+")
_RULE_IN_N = re.compile(r"([^/]+)/n(?:\^(\d(?:\.\d+)?))?")
_LONGEST_NAME = 150  # of an ensemble; a file's whole name may have 255 characters


def parse_number(value: object) -> int | float:
    """Return an int if the value is whole, and a float if not.

    Examples
    --------
    >>> parse_number("1e6"), parse_number("1_000"), parse_number("0.5")
    (1000000, 1000, 0.5)
    """
    text = str(value).strip()
    if _THOUSANDS.fullmatch(text):
        advice = "write numbers like 1000, 1_000, 1e3 or 1.5, and lists like [16, 384]"
        raise ValueError(f"{text!r} is ambiguous; {advice}")
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"{text!r} is not a number like 1000, 1_000, 1e3 or 1.5")
    number = Decimal(text)
    return int(number) if number == int(number) else float(number)


def spell_hours(value: object) -> int | float | str:
    """Return a total of hours, or the hours for each series.

    Examples
    --------
    >>> spell_hours("2"), spell_hours("5e-1 / Series")
    (2, '0.5 per series')
    """
    text, each = re.subn(r"\s*(/|per)\s*series\s*$", "", str(value), flags=re.IGNORECASE)
    if (hours := parse_number(text)) <= 0:
        raise ValueError(f"the hours must be more than 0, not {hours}")
    return f"{hours}{PER_SERIES}" if each else hours


def spell_penalty(value: object) -> int | float | str:
    """Return what an unmatched vertex pays, or "none"."""
    return NO_PENALTY if str(value).lower() in (NO_PENALTY, "null") else parse_number(value)


def spell_ensemble(value: object) -> int | float | str:
    """Return a value of `z`: a degree, or an ensemble's name. A dict gives each degree's chance."""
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
    """Return an effort, which is a shard's samples or sweeps: a number, or a rule such as 1e6/n."""
    text = "".join(str(value).lower().split()).replace("**", "^")
    if "/" not in text:
        return parse_number(value)
    match = _RULE_IN_N.fullmatch(text)
    if match is None or parse_number(match[1]) <= 0:
        raise ValueError(f"{value!r} is not a rule like 1e6/n or 1e8/n^1.5")
    return text


def effort_at(effort: int | str, n: int, least: int) -> int:
    """Return the effort at size `n`. A rule is rounded to the nearest, and never below `least`.

    Examples
    --------
    >>> effort_at("1e6/n^1.5", 64, least=2), effort_at("10/n", 64, least=2)
    (1953, 2)
    """
    if isinstance(effort, int):
        return effort
    scale, _, power = effort.partition("/n")
    return max(least, math.floor(float(scale) / n ** float(power[1:] or 1) + 0.5))


def parse_list(value: object) -> list[object]:
    """Return the items of a list, of one value, or of text with commas. Expand ranges and lists.

    Examples
    --------
    >>> parse_list("3..5,8"), parse_list(3), parse_list(["beta(2", "1)", "uniform"])
    ([3, 4, 5, '8'], [3], ['beta(2,1)', 'uniform'])
    """
    if isinstance(value, str):
        value = [value] if _may_be_one_size(value.strip()) else value.strip().rstrip(",").split(",")
    items: list[object] = []
    for item in value if isinstance(value, list | tuple) else [value]:
        if items and str(items[-1]).count("(") > str(items[-1]).count(")"):
            item = f"{items.pop()},{item}"  # YAML splits at a comma within brackets too
        items.append(item)
    return [member for item in items for member in _expand_range(item)]


def _may_be_one_size(text: str) -> bool:
    """Whether the commas may mark thousands: in 16,384 they may, in 128,256 or 64,128,256 not."""
    if not _THOUSANDS.fullmatch(text):
        return False
    groups = re.split("[., ]", text)
    rising = len(groups[0]) == 3 and groups == sorted(groups)
    padded = any(group.startswith("0") for group in groups)
    return padded or (int("".join(groups)) <= MAX_VERTICES and not rising)


def _expand_range(item: object) -> list[object]:
    if isinstance(item, list):
        return parse_list(item)
    if not (isinstance(item, str) and ".." in item and "(" not in item):
        return [item]
    first, last = map(parse_number, item.split("..", 1))
    if not (isinstance(first, int) and isinstance(last, int) and 0 <= last - first < MAX_RANGE):
        raise ValueError(f"{item!r} is not a rising range of at most {MAX_RANGE:,} whole numbers")
    return list(range(first, last + 1))
