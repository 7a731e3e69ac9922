"""The lines above the edges. A damaged first edge must not pass for a title, nor the reverse."""

import re
from collections.abc import Mapping, Sequence

from rrgmatch.instances.files.rows import is_edge
from rrgmatch.instances.files.text import line_error, quote
from rrgmatch.instances.files.weights import is_number

LONGEST_HEADING = 30

_WEIGHT_NAME = re.compile(r"(edge.?)?(w|wt|weights?|costs?|length|dist(ance)?|value)\b", re.I)
_VERTEX_NAME = re.compile(r"v|j|to|target|dst|dest(ination)?|head|(node|vertex).?[2b]?", re.I)
_DAMAGED_WEIGHT = re.compile(r"\W*\d.*|[-+]?(inf(inity)?|nan)|#?n/?a|null|none|#.*!|\W+", re.I)
_PROSE = re.compile(r"[^\W\d]{2,}[:,]? [^\W\d]{2,}[:,.]? \S+")
_YEAR = re.compile(r" (19|20)\d\d$")
_REMEDY = "mend it if it is an edge, or start it with # if it is a title"
_SETTLE = "start it with #, or put a line with the column names u, v, w above it"


def count_heading(rows: Sequence[list[str]]) -> int:
    """Return how many rows are titles or column names, given the first few."""
    for index, fields in enumerate(rows):
        if names_columns(fields) and sum(map(is_edge, rows[:index])) <= 1:
            return index + 1
    return next((index for index, fields in enumerate(rows) if is_edge(fields)), len(rows))


def check_title(number: int, line: str, fields: list[str], labels: Mapping[str, int]) -> list[str]:
    """Refuse to skip a line that may be an edge. Return a note unless it names the columns."""
    if names_columns(fields):
        return []
    words = re.split(r"[\s,;]+", line)
    if len(fields) == 3 and (
        any(map(_WEIGHT_NAME.match, fields[:2])) or _VERTEX_NAME.fullmatch(fields[2])
    ):
        raise line_error(number, f"the columns {quote(line)} are not vertex, vertex, weight")
    if (
        fields[0] in labels
        or (words[0] in labels and len(words) <= 4)
        or (len(fields) in (2, 3) and fields[1] in labels and _alike(fields[0], fields[1]))
        or (len(fields) == 3 and not is_edge(fields) and _DAMAGED_WEIGHT.fullmatch(fields[2]))
        or (len(words) > 1 and all(map(is_number, words)))
    ):
        raise line_error(number, f"{quote(line)} is not read as a 'u v w' row: {_REMEDY}")
    return [title_note(number, line)]


def title_note(number: int, line: str) -> str:
    """Return the note that a line was skipped."""
    return f"line {number} is skipped as a title: {quote(line)}"


def check_first_edge(number: int, lines: Sequence[str], ends: Sequence[str]) -> list[str]:
    """Question a first edge such as "Road network 2024", whose ends occur nowhere else."""
    first, rest = ends[:2], ends[2:]
    lonely = [label for label in first if label not in rest]
    if not rest or not lonely:
        return []
    line, below = lines[number - 1 : number + 1]
    prose = len(lonely) == 2 and _PROSE.fullmatch(line)
    unlike = any(not any(_alike(label, other) for other in rest) for label in lonely)
    if unlike or (prose and (not below or "\t" in below or _YEAR.search(line))):
        raise line_error(number, f"{quote(line)} may be a title or an edge: {_SETTLE}")
    return [f"line {number} is read as an edge, not a title: {quote(line)}"] if prose else []


def check_numbered_columns(number: int, ends: Sequence[str], weights: Sequence[str]) -> list[str]:
    """Question a first row 0,1,2, which is how pandas heads a table with no column names."""
    if [*ends[:2], weights[0]] != ["0", "1", "2"]:
        return []
    repeated = any({u, v} == {"0", "1"} for u, v in zip(ends[2::2], ends[3::2], strict=True))
    if repeated or (len(weights) > 3 and not any(map(str.isdecimal, weights[1:]))):
        raise line_error(number, f"0, 1, 2 may be column numbers or an edge: {_SETTLE}")
    return [f"line {number} is read as an edge, not as the column numbers 0, 1, 2"]


def names_columns(fields: list[str]) -> bool:
    """Return whether a row is a header, whose third column is named like a weight."""
    return len(fields) == 3 and _WEIGHT_NAME.match(fields[2]) is not None


def _alike(label: str, other: str) -> bool:
    return is_number(label) == is_number(other)
