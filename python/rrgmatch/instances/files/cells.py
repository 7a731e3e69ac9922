"""From lines to cells, and from cells to numbers. A file has one separator and one decimal mark.

The cells of a line are all its parts between separators. Its fields are the cells that are left
once empty outer columns and a comment are dropped: for an edge, u, v and w.
"""

import csv
import re
from collections.abc import Collection, Sequence
from itertools import dropwhile
from operator import not_
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core
from rrgmatch.instances.arrays import LARGEST_EXACT, check_rounding
from rrgmatch.instances.files.text import COMMENTS, line_error, quote
from rrgmatch.instances.readings import Reading, Request

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "space": None}
DASHES = frozenset("-–—")
NO_EDGE = DASHES | {"", "inf", "+inf", "infinity", "+infinity", "∞", "na"}
ABSENT = NO_EDGE | {"nan", "n/a", "#n/a", "null", "none", "<na>"}
DAMAGED_WEIGHT = re.compile(r"\W*\d.*|[-+]?(inf(inity)?|nan)|#?n/?a|null|none|#.*!|\W+", re.I)

_TRAILING_COMMENT = re.compile(r"\s(?:#|%\s|//).*")
_SPACERS = " '’\u00a0\u202f\u2009"  # these set off thousands under either decimal mark


def _number(mark: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{grouping}{_SPACERS}][0-9]{{3}})+(?![eE]))"
    digits = rf"(?:{whole}(?:[{mark}][0-9]*)?|[{mark}][0-9]+)"
    return re.compile(rf"[-+−]?{digits}(?:(?:[eE]|[dD](?=[-+0]))[-+−]?[0-9]+)?")  # D is Fortran's


_NUMBER = {"point": _number(".", ","), "comma": _number(",", ".")}
_TO_PYTHON = {
    "point": str.maketrans("−dD", "-ee", "," + _SPACERS),
    "comma": str.maketrans("−dD,", "-ee.", "." + _SPACERS),
}


def split_cells(line: str, mark: str | None) -> list[str]:
    """Return the cells without their outer spaces, empty ones too."""
    line = line if mark == "\t" else line.strip()
    if '"' not in line:
        return list(map(str.strip, line.split(mark)))
    try:
        text = line if mark else line.replace("\t", " ")
        cells = next(csv.reader([text], delimiter=mark or " ", skipinitialspace=True))
    except csv.Error:  # a cell beyond the reader's size limit
        return [line]
    return list(map(str.strip, cells))


def without_empty_end(cells: list[str]) -> list[str]:
    """Return the cells up to the last that is not empty."""
    return list(dropwhile(not_, reversed(cells)))[::-1]


def without_comment(cells: list[str], last: int) -> list[str]:
    """Drop a comment that follows the number at position `last`."""
    number = [_TRAILING_COMMENT.sub("", cell).rstrip() for cell in cells[last : last + 1]]
    commented = number != cells[last : last + 1] or "".join(cells[last + 1 :]).startswith(COMMENTS)
    return cells[:last] + number if commented else cells


def split_row(line: str, mark: str | None) -> list[str]:
    """Return the fields of a row u v w, without empty columns at either side or a comment."""
    cells = without_empty_end(split_cells(line.strip(), mark))
    return without_comment(list(dropwhile(not_, cells)), 2)


def is_edge(fields: list[str]) -> bool:
    """Return whether the fields are two labels and a number."""
    return len(fields) == 3 and all(fields) and is_number(fields[2])


def is_clean(fields: list[str], mark: str | None) -> bool:
    """Return False if a split at spaces or tabs has left commas at the ends, as in "a, b, 1"."""
    return mark not in (None, "\t") or all(field == field.strip(",;") for field in fields)


def counts_up(cells: Sequence[str]) -> bool:
    """Return whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(all(cell == str(k) for k, cell in enumerate(cells, start)) for start in (0, 1))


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
    """Return the decimal mark that all the weights fit, or refuse the one that spoils it."""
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
