"""From the lines of an edge list to fields. One separator holds for a whole file."""

import csv
import re
from collections.abc import Iterator
from itertools import dropwhile
from operator import not_

from rrgmatch.instances.files.text import COMMENT_MARKS, line_error, quote
from rrgmatch.instances.files.weights import is_number

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "space": None}
SAMPLE = 1000
BLOCK = 1000

_ROW_END = "\x01"  # `read_lines` lets no control character through
_TRAILING_COMMENT = re.compile(r"\s(?:#|%\s|//).*")


def split_row(line: str, separator: str | None) -> list[str]:
    """Return the trimmed fields, without empty columns at either side or a closing comment."""
    fields = _split(line, separator)
    while fields and not fields[-1]:
        fields.pop()
    fields = list(dropwhile(not_, fields))
    if len(fields) >= 3:
        weight = _TRAILING_COMMENT.sub("", fields[2]).rstrip()
        if weight != fields[2] or (len(fields) > 3 and fields[3].startswith(COMMENT_MARKS)):
            return [*fields[:2], weight]
    return fields


def blocks(numbers: list[int]) -> Iterator[list[int]]:
    """Cut line numbers into blocks for `split_block`."""
    return (numbers[start : start + BLOCK] for start in range(0, len(numbers), BLOCK))


def split_block(rows: list[str], separator: str | None, width: int) -> list[str] | None:
    """Return all the fields in one pass, or None unless each row is `width` plain fields."""
    gap = separator or " "
    fields = _split(f"{gap}{_ROW_END}{gap}".join([*rows, ""]).removesuffix(gap), separator)
    if len(fields) != (width + 1) * len(rows) or set(fields[width :: width + 1]) != {_ROW_END}:
        return None
    del fields[width :: width + 1]
    last_column = "".join(fields[width - 1 :: width])
    return fields if all(fields) and not any(m in last_column for m in COMMENT_MARKS) else None


def is_edge(fields: list[str]) -> bool:
    """Return whether the fields are two labels and a number."""
    return len(fields) == 3 and all(fields) and is_number(fields[2])


def find_separator(lines: list[str], numbers: list[int]) -> str:
    """Return the name of the separator that makes edges of the most lines."""
    sample = numbers[:SAMPLE] + numbers[SAMPLE :: max(1, len(numbers) // SAMPLE)]
    readings = {
        name: {n: row for n in sample if _is_clean_edge(row := split_row(lines[n - 1], mark), mark)}
        for name, mark in SEPARATORS.items()
    }
    best = max(readings, key=lambda name: len(readings[name]))
    if not readings[best]:  # no edge at all: the likeliest separator gives the clearest error
        last = lines[numbers[-1] - 1]
        return next(name for name, mark in SEPARATORS.items() if mark is None or mark in last)
    for name, rows in readings.items():
        if rows.keys() == readings[best].keys() and rows != readings[best]:
            number = next(n for n in rows if rows[n] != readings[best][n])
            cause = f"can be split at each {best} or at each {name}: give --separator"
            raise line_error(number, f"{quote(lines[number - 1])} {cause}")
    return best


def _is_clean_edge(fields: list[str], separator: str | None) -> bool:
    """Reject "a, b, 1" split at its spaces."""
    if not is_edge(fields):
        return False
    spaced = separator in (None, "\t")
    return not spaced or all(field == field.strip(",;") for field in fields)


def _split(line: str, separator: str | None) -> list[str]:
    if '"' not in line:
        return line.split() if separator is None else list(map(str.strip, line.split(separator)))
    text = line if separator else line.replace("\t", " ")
    try:
        fields = next(csv.reader([text], delimiter=separator or " ", skipinitialspace=True))
    except csv.Error:  # a field beyond the reader's size limit
        return [line]
    return list(map(str.strip, fields))
