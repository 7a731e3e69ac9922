"""Edge lists. At the top, a mistyped edge may pass for a title, and a title for an edge."""

import re

import numpy as np

from rrgmatch.instances.edge_tables import HINT, find_ends, from_edges, split_columns
from rrgmatch.instances.files import cells
from rrgmatch.instances.files.cells import SEPARATORS, is_edge, is_number, parse_weights
from rrgmatch.instances.files.layout import Layout, Rows, find_layout
from rrgmatch.instances.files.text import COMMENTS, Lines, is_content, line_error, quote
from rrgmatch.instances.labels import LabelledGraph
from rrgmatch.instances.readings import As, Reading, Request
from rrgmatch.model.ensembles.ensemble import MAX_VERTICES

TITLE = Reading("a title", "start the line with # if it is a title")
EDGE = Reading("an edge", "if it is an edge, put the column names u, v, w above it")
HIDDEN = Reading("an edge", "put its first label in quotes")
MISTYPED = Reading("a mistyped row 'u v w'", "mend it if it is an edge")
NUMBERS = Reading("the column numbers", "start the line with # if it is a header")
SIZES = Reading(
    "a size line", "give --format mtx for Matrix Market, or start the line with #", rare=True
)
LOST = Reading("a lost value", "mend the row if it is one")

_KONECT = re.compile(r"(?im)^ *%\W*(?:(bip)|a?sym)\W+\w*(weighted|positive|signed|dynamic)\b")
_PROSE = re.compile(r"[^\W\d]{2,}[:,]? [^\W\d]{2,}[:,.]? \S+")


def parse_edge_list(lines: Lines, request: Request) -> LabelledGraph:
    """Return the graph, with its vertices in order of appearance."""
    first = next(lines.content(), 1)
    if konect := _KONECT.search("\n".join(lines[k] for k in range(1, min(10, lines.last) + 1))):
        request.two_sided = bool(konect[1]) if request.two_sided is None else request.two_sided
        if len(re.findall(r"[^\s,;]+", lines[first])) > 2:  # a time may follow the weight
            request.columns = request.columns or "1,2,3"
    if found := re.fullmatch(r"[^#]+?([ \t,;])\{('.*)?\}\s*", lines[first]):
        separator = next((name for name, mark in SEPARATORS.items() if mark == found[1]), "space")
        lines, layout = _without_dictionaries(lines, request), Layout(separator, first, sure=True)
        request.decimal = "point"
    else:
        layout = find_layout(lines, request)
    rows, request.separator = layout.scan(lines), layout.separator
    blanks = cells.ABSENT if layout.header else ()
    weights = parse_weights(rows.weights, rows.numbers, request, blanks)
    labels = _read_heading(lines, layout, rows, request) or rows.labels
    if not (layout.sure or konect or labels is not rows.labels) and len(weights) > 1:
        _question_first_edge(lines, layout, rows, request)
    starts = "\n" + "\n".join(labels)
    if any(mark[0] in starts and f"\n{mark}" in starts for mark in COMMENTS):
        for number in lines.content(comments=()):  # some labels start as a comment does
            if (row := lines[number]).lstrip().startswith(COMMENTS) and is_edge(layout.fields(row)):
                request.decide(lines.cite(number), {As.COMMENT: True, HIDDEN: True})

    told = request.columns or layout.sure or layout.header or layout.columns != (0, 1, 2)
    graph = LabelledGraph(rows.edges, weights, labels)
    graph = from_edges(graph, request, bare=not told, lines=rows.numbers)
    if not len(absent := rows.numbers[weights == np.inf]) or request.nonedge is not None:
        return graph
    if len(absent) == len(weights):
        raise line_error(absent[0], "this row has no w, and neither has any other")
    subject = f"line {absent[0]}: a missing weight, of {len(absent):,} in all,"
    request.decide(subject, {As.GAP: True, LOST: True}, As.GAP)
    return graph.keeping(weights < np.inf)


def _without_dictionaries(lines: Lines, request: Request) -> Lines:
    """Turn the rows that networkx writes by default, ``u v {'weight': 1.5}``, into rows u v w."""
    *ends, key = split_columns(request.columns or (1, 2, "weight"))
    rows, hint = lines.data.decode().split("\n"), "give --columns 1,2,NAME for another attribute"
    if ends != [1, 2]:
        raise ValueError(f"the vertices of a networkx edge list come first: {hint}")
    value = re.compile(rf"[{{ ]'{re.escape(str(key))}': (?:np\.\w+\()?([^,)}}]+)")
    for k, line in enumerate(rows):
        head, brace, rest = line.partition("{")
        found = value.findall("{" + rest) if request.weighted else ["1"] * len(brace)
        if len(found) == 1 and "{" not in rest:
            rows[k] = head + found[0]
        elif is_content(line):
            raise line_error(k + 1, f"{quote(line)} has no {key!r}, or is nested: {hint}")
    return Lines("\n".join(rows).encode())


def _read_heading(lines: Lines, layout: Layout, rows: Rows, request: Request) -> list[str]:
    """Ask what the lines above the edges are. If one counts the vertices, return them all."""
    labels, vertices = rows.labels, list[str]()
    for number in lines.content(stop=layout.first):
        fields = layout.fields(line := lines[number])
        words = re.findall(r"[^\s,;]+", line)
        if words[1:] == [str(len(rows.edges))] and (vertices := _counted(words[0], rows)):
            request.notes.append(f"line {number} is read as the numbers of vertices and edges")
        elif number != layout.header or not layout.sure:
            damaged = len(fields) == 3 and not is_edge(fields)
            mistyped = (
                any(first in labels for first in fields[:1] + words[: len(words) <= 4])
                or (len(fields) in (2, 3) and fields[1] in labels and _alike(*fields[:2]))
                or (damaged and cells.DAMAGED_WEIGHT.fullmatch(fields[2]))
                or (len(words) > 1 and all(map(is_number, words)))
            )
            request.decide(lines.cite(number), {MISTYPED: mistyped, TITLE: True})
            if number != layout.header:
                request.skip(number, quote(line) + f". If not, {HINT}" * bool(find_ends(fields)))
    return vertices


def _counted(count: str, rows: Rows) -> list[str]:
    """Return `count` vertices, those with no edge last, unless that is no likely count of them."""
    seen, n = set(rows.labels), int(count) if re.fullmatch("[0-9]{1,9}", count) else 0
    if n > MAX_VERTICES or (n > 2 * len(seen) and len(rows.edges) < 3):
        return []
    start = "0" not in seen
    unseen = [str(v) for v in range(start, start + n) if n > len(seen) and str(v) not in seen]
    return rows.labels + unseen if len(seen) + len(unseen) == n else []


def _question_first_edge(lines: Lines, layout: Layout, rows: Rows, request: Request) -> None:
    """The first edge may be a title such as "Road network 2024", a header 0,1,2, or sizes."""
    number, rest = int(rows.numbers[0]), rows.edges[1:].ravel()
    line, below = lines[number].strip(), lines[number + 1].strip()
    lonely = [rows.labels[v] for v in rows.edges[0] if v not in rest]  # in no other edge
    unlike = any(not any(_alike(label, rows.labels[v]) for v in rest) for label in lonely)
    words = layout.width == 2 and not any(map(is_number, lonely))
    prose = len(lonely) == 2 and (words or _PROSE.fullmatch(line))
    titled = not below or "\t" in below or re.search(r" (19|20)\d\d$", line)
    refuse = unlike or (prose and titled)

    row = layout.fields(line) if layout.width == 3 else cells.split_cells(line, layout.mark)
    numbered = layout.mark and not layout.header and row[0] == "0" and cells.counts_up(row)
    if numbered and request.weighted:  # pandas writes this above unnamed columns
        weights = rows.weights.split("\n")[1:-1]
        refuse = refuse or (np.sort(rows.edges[1:]) == (0, 1)).all(axis=1).any()
        refuse = refuse or (len(weights) > 2 and not any(map(str.isdecimal, weights)))

    sizes = row[-1] == str(len(rows.edges) - 1)
    if sizes := sizes and all(label.isdecimal() and len(label) < 19 for label in rows.labels):
        edges = np.array(list(map(int, rows.labels)))[rows.edges]
        sizes = bool((edges[1:] <= (edges[0] if len(row) > 2 else edges[0, 0])).all())
    fits = {TITLE: unlike or prose, NUMBERS: numbered, SIZES: sizes, EDGE: True}
    subject = lines.cite(number) if refuse else f"line {number}"
    request.decide(subject, fits, None if refuse else EDGE)


def _alike(label: str, other: str) -> bool:
    return is_number(label) == is_number(other)
