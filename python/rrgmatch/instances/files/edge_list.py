"""Edge lists: a row ``u v w`` for each edge, with any text for the vertices."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import count

import numpy as np

from rrgmatch.instances.files import heading
from rrgmatch.instances.files.rows import (
    SEPARATORS,
    blocks,
    find_separator,
    is_edge,
    split_block,
    split_row,
)
from rrgmatch.instances.files.text import (
    COMMENT_MARKS,
    content_lines,
    is_undecoded,
    line_error,
    quote,
)
from rrgmatch.instances.files.weights import parse_weights
from rrgmatch.instances.labelled import LabelledGraph
from rrgmatch.model.arguments import choice

_WHOLE_NUMBER = re.compile(r"\+?0*([0-9]+)(?:[.,]0+)?")


def parse_edge_list(lines: list[str], separator: str | None, decimal: str | None) -> LabelledGraph:
    """Return the graph, with its vertices in order of appearance."""
    numbers = _content(lines)
    name = choice("separator", separator or find_separator(lines, numbers), SEPARATORS)
    mark = SEPARATORS[name]
    top = [split_row(lines[number - 1], mark) for number in numbers[: heading.LONGEST_HEADING]]
    skipped = heading.count_heading(top)
    if skipped == len(top) and not is_edge(top[-1]):
        skipped = min(1, len(top) - 1)  # no edge in sight: let the row below a header say why
    titles, numbers = numbers[:skipped], numbers[skipped:]
    ends, texts = _columns(lines, numbers, name)
    weights = parse_weights(texts, numbers, decimal, continental=mark == ";")
    index: dict[str, int] = defaultdict(count().__next__)
    edges = np.fromiter(map(index.__getitem__, ends), np.int64, len(ends)).reshape(-1, 2)

    notes = []
    for number, fields in zip(titles, top, strict=False):
        notes += heading.check_title(number, lines[number - 1], fields, index)
    if not (titles and heading.names_columns(top[skipped - 1])):
        notes += heading.check_first_edge(numbers[0], lines, ends)
        if mark is not None:
            notes += heading.check_numbered_columns(numbers[0], ends, texts)
    notes += _check_labels(list(index), ends, numbers)
    if any(label.startswith(COMMENT_MARKS) for label in index):
        _refuse_commented_edges(lines, mark)
    return LabelledGraph(edges, weights, list(index), tuple(notes))


def _content(lines: list[str]) -> list[int]:
    if lines[0].lower().startswith("%%matrixmarket"):
        raise line_error(1, "a Matrix Market file: pass scipy.io.mmread(FILE) to rrgmatch.solve")
    numbers = list(content_lines(lines))
    if not numbers:
        raise ValueError("the file has no edges")
    return numbers


def _columns(lines: list[str], numbers: list[int], separator: str) -> tuple[list[str], list[str]]:
    """Return the labels, two for each row, and the weights as text."""
    cells: list[str] = []
    for block in blocks(numbers):
        plain = split_block([lines[number - 1] for number in block], SEPARATORS[separator], 3)
        cells += plain or [cell for n in block for cell in _row(lines[n - 1], n, separator)]
    texts = cells[2::3]
    del cells[2::3]
    return cells, texts


def _row(line: str, number: int, separator: str) -> list[str]:
    fields = split_row(line, SEPARATORS[separator])
    if len(fields) == 3 and all(fields):
        return fields
    found = f"{sum(map(bool, fields))} in {quote(line)}"
    hint = " (a DIMACS file needs its 'p edge n m' line)" if fields[:1] == ["e"] else ""
    raise line_error(
        number, f"expected the 3 {separator}-separated fields u v w, found {found}{hint}"
    )


def _check_labels(labels: list[str], ends: Sequence[str], numbers: Sequence[int]) -> list[str]:
    """Refuse labels that cannot be shown, or one number spelt two ways. Note near twins."""

    def line_of(label: str) -> int:
        return numbers[ends.index(label) // 2]

    notes: list[str] = []
    spellings: dict[str, str] = {}
    for label in labels:
        if not label.isascii() and is_undecoded(label):
            cause = "is not UTF-8: name its code page, as in --encoding cp1252"
            raise line_error(line_of(label), f"the label {quote(label)} {cause}")
        whole = _WHOLE_NUMBER.fullmatch(label)
        twin = spellings.setdefault(
            whole[1] if whole else " ".join(label.casefold().split()), label
        )
        if twin != label and whole:
            cause = "may be one vertex or two: spell them alike, or rename one"
            raise line_error(line_of(label), f"{quote(label)} and {quote(twin)} {cause}")
        if twin != label and not notes:
            notes.append(
                f"line {line_of(label)}: {quote(label)} and {quote(twin)} are two vertices"
            )
    return notes


def _refuse_commented_edges(lines: list[str], mark: str | None) -> None:
    """Where labels start like comments, a comment that reads as an edge may be one."""
    for number, line in enumerate(lines, 1):
        if line.startswith(COMMENT_MARKS) and is_edge(split_row(line, mark)):
            cause = "may be a comment or an edge: delete it, or put its first label in quotes"
            raise line_error(number, f"{quote(line)} {cause}")
