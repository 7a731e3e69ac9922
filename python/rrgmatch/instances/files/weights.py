"""From the weight column to numbers. One decimal mark holds for a whole file."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from rrgmatch.instances.files.text import line_error, quote
from rrgmatch.model.arguments import choice

_SPACERS = " '’\u00a0\u202f\u2009"
_PLAIN = re.compile("[-+.0-9eE]*")
_NO_NUMBER = "is not a finite number"


def _number(mark: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{grouping}{_SPACERS}][0-9]{{3}})+(?![eE]))"
    digits = rf"(?:{whole}(?:[{mark}][0-9]*)?|[{mark}][0-9]+)"
    return re.compile(rf"[-+−]?{digits}(?:[eE][-+−]?[0-9]+)?")


_NUMBER = {"point": _number(".", ","), "comma": _number(",", ".")}
_TO_PYTHON = {
    "point": str.maketrans("−", "-", "," + _SPACERS),
    "comma": str.maketrans("−,", "-.", "." + _SPACERS),
}


def is_number(text: str) -> bool:
    """Return whether `text` is a number under either decimal mark."""
    return any(number.fullmatch(text) for number in _NUMBER.values())


def parse_weights(
    texts: Sequence[str], numbers: Sequence[int], decimal: str | None, continental: bool = False
) -> NDArray[np.float64]:
    """Convert the weights found on the lines `numbers`.

    In a `continental` file, one with semicolons, a point may well group thousands.
    """
    marks = list(_NUMBER) if decimal is None else [choice("decimal", decimal, _NUMBER)]
    weights = _plain_weights(texts) if "point" in marks and not continental else None
    if weights is None:
        table = _TO_PYTHON[_find_mark(texts, numbers, marks, continental)]
        weights = np.fromiter(map(float, "\n".join(texts).translate(table).split()), float)
    for row in np.flatnonzero(np.isinf(weights))[:1].tolist():
        raise line_error(numbers[row], f"the weight {quote(texts[row])} is too large")
    return weights


def _plain_weights(texts: Sequence[str]) -> NDArray[np.float64] | None:
    """Convert at once if all are written as a program would."""
    if _PLAIN.fullmatch("".join(texts)):
        with suppress(ValueError):
            return np.fromiter(map(float, texts), float, len(texts))
    return None


def _find_mark(
    texts: Sequence[str], numbers: Sequence[int], marks: list[str], continental: bool
) -> str:
    misfits = {mark: _first_misfit(texts, mark) for mark in marks}
    fitting = [mark for mark in marks if misfits[mark] == len(texts)]
    if not fitting:
        row = max(misfits.values())
        cause = "has another decimal mark than the rest" if is_number(texts[row]) else _NO_NUMBER
        raise line_error(numbers[row], f"the weight {quote(texts[row])} {cause}")
    if len(marks) > 1:
        _refuse_ambiguity(texts, numbers, _doubtful_marks(texts, fitting, continental))
    return fitting[0]


def _first_misfit(texts: Sequence[str], mark: str) -> int:
    fits = _NUMBER[mark].fullmatch
    return next((row for row, text in enumerate(texts) if not fits(text)), len(texts))


def _doubtful_marks(texts: Sequence[str], fitting: list[str], continental: bool) -> str:
    """Return the characters that may mean decimals or thousands, as in 1,234."""
    if any("," in text and "." in text for text in texts):
        return ""
    if fitting == ["comma"]:
        return "."
    among_whole_numbers = len(fitting) > 1 and not all("." in text for text in texts)
    return ",." if continental and among_whole_numbers else ","


def _refuse_ambiguity(texts: Sequence[str], numbers: Sequence[int], marks: str) -> None:
    for text, number in zip(texts, numbers, strict=True):
        if marks and (marks[0] in text or marks[-1] in text):
            raise line_error(
                number,
                f"the weight {quote(text)} may have decimals or thousands: "
                "give --decimal comma or --decimal point",
            )
