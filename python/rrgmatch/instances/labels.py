"""A graph whose vertices have the user's labels, and when two labels are the same."""

import numbers
import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rrgmatch.instances.readings import Reading, Request

ONE_VERTEX = Reading("one vertex", "merge_labels", True)
TWO_VERTICES = Reading("two vertices", "merge_labels", False)

_NUMERAL = re.compile(r"[-+]?[0-9]+(?:[.,]0+|(?:[.,][0-9]+)?e[-+]?[0-9]{1,2})?")
_ADDED_TO_NUMBER = re.compile(r"^(?:[vx]|column_?|\[,?)(?=[0-9]+,?\]?$)|,?\]$")


@dataclass(frozen=True)
class LabelledGraph:
    """Arrays for the solver, and the names that lead back to the user's vertices."""

    edges: NDArray[np.integer]
    """Shape (m, 2), positions in `labels`. A row (v, v) is a self-loop."""
    weights: NDArray[np.float64]
    labels: Sequence[Hashable]
    notes: tuple[str, ...] = ()
    """What the user should know about how the input was read."""
    first_side: int | None = None
    """If the two sides have separate labels, how many of `labels` belong to the first."""
    choose_sides: Callable[..., "LabelledGraph"] | None = field(default=None, repr=False)
    """Decides between one set of vertices and two, if that must wait until the problem is known."""
    filled: bool = False
    """Whether the input has a place for every pair, so that a 0 may stand for no edge."""

    def settled(self, request: Request) -> "LabelledGraph":
        """Return the graph as the problem reads it or, if none is known, as the options say."""
        graph = self
        if request.nonedge is not None:
            kept = (self.weights != request.nonedge) & (self.weights < np.inf)
            graph = replace(self.keeping(kept), filled=False)
        if self.choose_sides is None or (request.problem is None and request.two_sided is None):
            return graph
        return self.choose_sides(replace(graph, choose_sides=None), request)

    def keeping(self, kept: NDArray[np.bool_]) -> "LabelledGraph":
        """Return the graph with only some of its edges."""
        return replace(self, edges=self.edges.compress(kept, axis=0), weights=self.weights[kept])

    def merging(self, twins: Sequence[int]) -> "LabelledGraph":
        """Return the graph in which each vertex v has become the vertex `twins[v]`."""
        kept, position = np.unique(twins, return_inverse=True)
        side, labels = int((kept < (self.first_side or 0)).sum()), [self.labels[v] for v in kept]
        return replace(self, edges=position[self.edges], labels=labels, first_side=side or None)


def spelling(label: Hashable, margin: bool = False) -> str:
    """Return what labels share if they differ only in type, case, spacing or a number's form.

    For a matrix's row or column name (`margin`), also undo the changes of R, pandas and polars.

    >>> spelling(100000) == spelling("1e+05"), spelling("V2", True), spelling("St..Ives", True)
    (True, '2', 'st ives')
    """
    last = label[-1] if margin and isinstance(label, tuple) and label else label
    text = " ".join(str(last).casefold().split())
    text = _ADDED_TO_NUMBER.sub("", text) if margin else text
    if _NUMERAL.fullmatch(text):
        number = Decimal(text.replace(",", "."))
        return f"{number.to_integral():f}" if number == number.to_integral() else text
    return re.sub(r"[\W_]+", " ", text).strip() if margin else text


def first_twins(keys: Iterable[Hashable]) -> list[int]:
    """Return for each key the position at which it first occurs."""
    first: dict[Hashable, int] = {}
    return [first.setdefault(key, position) for position, key in enumerate(keys)]


def number_labels(first: Any, second: Any) -> tuple[NDArray[np.integer], list[Hashable]]:
    """Return the edges and labels of two columns: numbers sorted, or else as they appear."""
    ends = np.stack([first, second], axis=1, dtype=None if first.dtype == second.dtype else object)
    if ends.dtype.kind in "iuf" and (ends == ends).all():
        unique, edges = np.unique(ends, return_inverse=True)
        return edges.reshape(-1, 2), as_labels(unique)
    index: dict[Any, int] = {}
    try:
        edges = np.array([index.setdefault(x, len(index)) for x in ends.flat], dtype=np.int64)
    except TypeError as error:
        raise ValueError(f"a vertex label must be hashable: {error}") from None
    labels = list(index)
    for v in (v for v, label in enumerate(labels) if is_missing(label)):
        raise ValueError(f"edge {np.argmax(edges == v) // 2} lacks a vertex: {labels[v]!r}")
    if all(isinstance(label, numbers.Real) for label in labels):
        order = sorted(range(len(labels)), key=labels.__getitem__)
        labels, edges = [labels[v] for v in order], np.argsort(order)[edges]
    return edges.reshape(-1, 2), labels


def as_labels(values: NDArray[Any]) -> list[Hashable]:
    """Return numbers as labels, in which 2.0 is 2."""
    return [int(x) if x % 1 == 0 else x for x in values.tolist()]


def is_missing(value: Any) -> bool:
    """Recognise None, and NaN and pandas' NA, which do not equal themselves."""
    return value is None or not ((same := value == value) is True or same is np.True_)


def compare_labels(graph: LabelledGraph, request: Request, lines: Any = None) -> LabelledGraph:
    """Ask whether labels that are spelt alike are one vertex. A file gives its edges' `lines`."""
    labels, side = graph.labels, graph.first_side or 0
    keys = [(v < side, spelling(x)) for v, x in enumerate(labels)] if _may_be_alike(labels) else []
    twins = first_twins(keys)
    if not (repeats := [v for v, twin in enumerate(twins) if twin != v]):
        return graph
    # A file has only text, so two spellings of a number in it are too likely a slip to let pass.
    numerals = [v for v in repeats if lines is not None and keys[v][1].isdecimal()]
    v, usual = (numerals[0], None) if numerals else (repeats[0], TWO_VERTICES)
    place = "" if lines is None else f"line {lines[np.argmax(graph.edges == v) // 2]}: "
    subject = f"{place}{labels[v]!r:.60} and {labels[twins[v]]!r:.60}"
    reading = request.decide(subject, {ONE_VERTEX: True, TWO_VERTICES: True}, usual)
    return graph.merging(twins) if reading is ONE_VERTEX else graph


def _may_be_alike(labels: Sequence[Any]) -> bool:
    """Return False if a quick look at all the labels together shows that no two are alike."""
    try:
        text = "\n" + "\n".join(labels)
    except TypeError:  # not all are text; among numbers or tuples alone, none are alike
        return any(issubclass(kind, str) for kind in set(map(type, labels)))
    folded = text.casefold().replace(" ", "")
    odd = r"\n(?:[-+0][0-9]|[0-9]++[.,e])" if any(x in folded for x in "-+.,e") else r"\n0[0-9]"
    if re.search(odd, folded) or not text.replace("\n", "").isprintable():
        return True
    return folded != text and len(set(folded.split("\n")[1:])) != len(labels)
