"""Which columns of a table, in a file or in memory, are the two vertices and the weight?"""

import re
from collections.abc import Iterable, Sequence

from rrgmatch.instances.readings import As, Columns, Reading, Request

HINT = f"{As.COLUMNS.remedy} to name them, or {As.MATRIX.remedy} for a cost matrix"
SAVED_INDEX = re.compile(r"|index|unnamed:? ?0(\.?[0-9])?|level_?0|\.\.\.1", re.I)
"""What pandas, polars and R call the row labels that they have saved as a column."""

_WEIGHT = re.compile(r"(edge.?)?(w|wt|weights?|costs?|length|dist(ance)?|value)\b", re.I)
_ROW_NUMBER = re.compile(rf"(edge|row)?(id|index)|{SAVED_INDEX.pattern}")
_NO_WEIGHT = re.compile(r"id|index|key|type|label|timestamp|date")
_ENDS = ("source target", "from to", "src dst", "src dest", "origin destination", "tail head")
_SHORT_ENDS = ("u v", "i j", "row col", "row column", "start end", "left right")
_DOUBTFUL_ENDS = ("a b", "1 2", "x y", "lat lon", "lon lat", "latitude longitude")


def is_weight_name(name: str) -> bool:
    """Return whether a column of this name holds weights."""
    return _WEIGHT.match(name) is not None


def is_id_name(name: str) -> bool:
    """Return whether people give this name to a column that labels the rows."""
    return re.fullmatch(r"(.*[\W_])?(id|no|nr|number|name|label)|row", name, re.I) is not None


def find_ends(names: Sequence[str], pairs: Sequence[str] = _ENDS + _SHORT_ENDS) -> tuple[int, ...]:
    """Return where the first of `pairs` names two columns, if any. "from_node" is "from"."""
    keys = [re.sub(r"node|vertex|(?<=.)id$", "", _key(name)) for name in names]
    found = (pair for pair in map(str.split, pairs) if [*map(keys.count, pair)] == [1, 1])
    return tuple(map(keys.index, next(found, ())))


def place_columns(names: Sequence[str]) -> tuple[tuple[int, ...], bool]:
    """Return the positions of u, v and w, if a header shows them, and whether it is sure."""
    named = [k for k, name in enumerate(names) if name]
    if len(named) > 3:
        named = [k for k in named if not _ROW_NUMBER.fullmatch(_key(names[k]))]
    weights = [k for k in named if is_weight_name(names[k])]
    if len(named) == 3 and named[2] in weights:
        sure = len(names) - names.count("") == 3 or bool(find_ends([names[k] for k in named]))
        return tuple(named), sure and len(weights) == 1
    if len(weights) > 1:
        weights = [k for k in weights if _key(names[k]) == "weight"]
    # Among more than five columns, short names such as u and v may mean something else.
    known = find_ends(names, _ENDS + _SHORT_ENDS if len(named) <= 5 else _ENDS)
    ends = known or find_ends(names, _SHORT_ENDS + _DOUBTFUL_ENDS)
    if len(weights) == 1 and ends and weights[0] not in ends:
        return (*ends, *weights), bool(known)
    if len(named) == 3 and weights and _WEIGHT.fullmatch(names[weights[0]]):
        return (*(k for k in named if k not in weights), *weights), False
    # No column is named like a weight. Take the third, unless its name suggests something else.
    third = len(named) == 3 and not weights and (known or len(names) == 3) and named[2] not in ends
    return tuple(named) if third and not _NO_WEIGHT.fullmatch(_key(names[named[2]])) else (), False


def choose_columns(
    names: list[str], request: Request, strict: bool = False, text: Sequence[bool] = ()
) -> tuple[int, ...]:
    """Return the positions of u, v and w under a header, or of u, v and v if no w is needed.

    If `strict`, names that leave a doubt must have the weight last. A table in memory says which
    of its columns hold `text`, and those are no weights.
    """
    if request.columns:
        wanted = split_columns(request.columns)
        by_name = text and all(str(column) in names for column in wanted)
        places = tuple(_find(names, str(column) if by_name else column) for column in wanted)
        if len(set(places)) != 3:
            raise ValueError(f"the columns {wanted} are not three different ones")
        return places
    (places, sure), ends = place_columns(names), find_ends(names)
    if not (request.weighted or sure) and (ends := ends or (0, 1) * (len(names) == 2)):
        return (*ends, ends[1])
    if not places or (strict and not sure and places[2] < len(names) - 1):
        named = any(map(is_weight_name, names))
        lack = "do not say which are the vertices and the weight" if named else "name no weights"
        raise ValueError(f"the columns {names[:12]!r:.200} {lack}: {HINT}")
    sure |= bool(text and ((text[places[0]] and text[places[1]]) or (ends and len(text) < 6)))
    u, v, w = (f"{names[k]!r:.40}" for k in places)
    found = Reading(f"{u}, {v} for the vertices and {w} for the weight")
    request.decide("the header", {found: True, As.COLUMNS: not sure, As.MATRIX: not sure}, found)
    return places


def split_columns(columns: Columns) -> list[str | int]:
    """Return the user's three columns, with digits as numbers."""
    listed = isinstance(columns, Iterable) and not isinstance(columns, str)
    given = list(columns) if listed else str(columns).split(",")
    given = [c.strip() if isinstance(c, str) else c for c in given]
    if len(given) != 3 or len(set(given)) != 3 or "" in given:
        raise ValueError(f"columns must be three different names or positions, not {columns!r}")
    return [int(c) if isinstance(c, str) and re.fullmatch("[0-9]{1,9}", c) else c for c in given]


def _find(names: list[str], column: str | int) -> int:
    """Return the position, from 0, of a column given by name or by position from 1."""
    if not isinstance(column, str):
        if not 1 <= column <= len(names):
            raise ValueError(f"there is no column {column}: they count from 1 to {len(names)}")
        return int(column) - 1
    places = [k for k, name in enumerate(names) if name == column]
    places = places or [k for k, name in enumerate(names) if name.lower() == column.lower()]
    if len(places) != 1:
        raise ValueError(f"{len(places) or 'no'} columns are named {column!r} among {names[:12]}")
    return places[0]


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())
