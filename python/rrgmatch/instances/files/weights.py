"""From the weight column to numbers. One decimal mark holds for a whole file."""

import re
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core
from rrgmatch.instances.files.text import line_error, quote
from rrgmatch.instances.readings import Reading, Request
from rrgmatch.instances.values import LARGEST_EXACT, check_rounding

DASHES = frozenset("-–—")
NO_EDGE = DASHES | {"", "inf", "+inf", "infinity", "+infinity", "∞", "na"}
ABSENT = NO_EDGE | {"nan", "n/a", "#n/a", "null", "none", "<na>"}
DAMAGED_WEIGHT = re.compile(r"\W*\d.*|[-+]?(inf(inity)?|nan)|#?n/?a|null|none|#.*!|\W+", re.I)

_SPACERS = " '’\u00a0\u202f\u2009"


def _number(mark: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{grouping}{_SPACERS}][0-9]{{3}})+(?![eE]))"
    digits = rf"(?:{whole}(?:[{mark}][0-9]*)?|[{mark}][0-9]+)"
    return re.compile(rf"[-+−]?{digits}(?:(?:[eE]|[dD](?=[-+0]))[-+−]?[0-9]+)?")  # D is Fortran's


_NUMBER = {"point": _number(".", ","), "comma": _number(",", ".")}
_TO_PYTHON = {
    "point": str.maketrans("−dD", "-ee", "," + _SPACERS),
    "comma": str.maketrans("−dD,", "-ee.", "." + _SPACERS),
}


def is_number(text: str) -> bool:
    """Return whether `text` is a number under either decimal mark."""
    return any(number.fullmatch(text) for number in _NUMBER.values())


def is_cost(text: str) -> bool:
    """Return whether `text` may stand in a cell of a matrix."""
    return text.lower() in NO_EDGE or is_number(text)


def parse_weights(
    column: str, lines: NDArray[np.integer], request: Request, blanks: Collection[str] = ()
) -> NDArray[np.float64]:
    """Convert weights that are text, one to a line, from these `lines` of a file.

    Those among the `blanks` become infinite, which stands for no edge.
    """
    marks = [request.decimal] if request.decimal else list(_NUMBER)
    mark = _evident_mark(column, marks, request.separator == "semicolon")
    weights = _core.plain_numbers(column.replace(",", ".")) if mark else None
    if mark is None or weights is None:
        texts, blanks = column.split("\n")[:-1], blanks if request.nonedge is None else ABSENT
        rows = [k for k, text in enumerate(texts) if text.lower() not in blanks]
        if len(rows) < len(texts):
            column, weights = "".join([f"{texts[k]}\n" for k in rows]), np.full(len(texts), np.inf)
            weights[rows] = parse_weights(column, lines[rows], request)
            return weights
        mark = _find_mark(texts, lines, marks, request)
        weights = np.asarray(_core.plain_numbers(column.translate(_TO_PYTHON[mark])))
    large = np.flatnonzero(abs(weights) >= LARGEST_EXACT).tolist()
    texts = column.split("\n") if large else []
    for row in np.flatnonzero(np.isinf(weights))[:1].tolist():
        raise line_error(lines[row], f"the weight {quote(texts[row])} is too large")
    plain = (texts[row].translate(_TO_PYTHON[mark]) for row in large)
    request.notes += check_rounding(int(text) for text in plain if text.lstrip("+-").isdecimal())
    return weights


def _evident_mark(column: str, marks: list[str], semicolons: bool) -> str | None:
    """Return the decimal mark if a quick look settles it: one occurs, and not for thousands."""
    mark, other = ("comma", "point") if "," in column else ("point", "comma")
    if mark not in marks or (mark == "comma" and "." in column):
        return None
    plain = len(marks) == 1 or (mark == "point" and not (semicolons and "." in column))
    first = column[:1000].split("\n")[:-1]
    return mark if plain or not all(map(_NUMBER[other].fullmatch, first)) else None


def _find_mark(texts: list[str], lines: Any, marks: list[str], request: Request) -> str:
    misfit = {}
    for mark in marks:
        fits = _NUMBER[mark].fullmatch
        misfit[mark] = next((row for row, text in enumerate(texts) if not fits(text)), -1)
    if not (fitting := [mark for mark in marks if misfit[mark] < 0]):
        text = texts[row := max(misfit.values())]
        cause = "has the other decimal mark" if is_number(text) else "is not a finite number"
        cause += ": give --nonedge nan if it means no edge" * (text.lower() in ABSENT)
        raise line_error(lines[row], f"the weight {quote(text)} {cause}")
    # Unless some weight has both marks, a comma may set off thousands, as in 1,234. So may a
    # point, among decimal commas or among the whole numbers of a file with semicolons.
    whole = request.separator == "semicolon" and not all("." in text for text in texts)
    signs = "." if fitting == ["comma"] else ",." if whole and len(fitting) > 1 else ","
    row = next((k for k, text in enumerate(texts) if signs[0] in text or signs[-1] in text), -1)
    if row < 0 or any("," in text and "." in text for text in texts):
        return fitting[0]
    both = {Reading(f"written with a decimal {mark}", "decimal", mark): True for mark in _NUMBER}
    return str(request.decide(f"line {lines[row]}: the weight {quote(texts[row])}", both).value)
