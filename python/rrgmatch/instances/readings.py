"""The one place that decides what an input means.

A reader never chooses and never warns. Wherever its input could mean several things, it lists the
readings that fit and hands them to `Request.decide`. docs/own-graphs.md has the outcomes.
"""

import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from rrgmatch.model.arguments import choice
from rrgmatch.model.problems import Problem

Columns = str | Sequence[str | int]

_SEPARATORS = ("tab", "semicolon", "comma", "space")
_NAMES = ("rows", "columns", "both", "none")

# The docstrings of `solve` and `read_graph`, and the flags of `rrgmatch solve`, come from this.
READING_OPTIONS = """
format : {"edges", "matrix", "dimacs", "mtx"}, optional
    A file is an edge list by default, unless it says that it is DIMACS or Matrix Market (mtx).
columns : str or sequence, optional
    Where a table of edges has u, v and w: three names, or positions from 1, as in "from,to,km".
two_sided : bool, optional
    The two columns of a table of edges, or the rows and columns of a matrix, are separate vertices.
names : {"rows", "columns", "both", "none"}, optional
    What a matrix has names for, in its first column and row, even if they are numbers.
nonedge : float, optional
    The weight that stands for no edge, such as 0 or nan. Missing and infinite ones then do too.
merge_labels : bool, optional
    Labels that differ only in spelling, such as 2 and 2.0 or Rome and rome, are one vertex.
encoding : str, optional
    The file's encoding, such as cp1252: the name of any Python codec.
separator : {"tab", "semicolon", "comma", "space"}, optional
    What stands between the cells of a row.
decimal : {"point", "comma"}, optional
    The decimal mark of the weights.
"""


class Reading(NamedTuple):
    """One meaning of an input or of a part of it, and the option and value that ask for it."""

    meaning: str
    option: str = ""
    """The name of the option or, if there is no `value`, advice in words."""
    value: object = None
    rare: bool = False
    """Whether it is seldom the right one, so that a solve need not repeat `read_graph`'s note."""

    @property
    def remedy(self) -> str:
        """How to ask for this reading, on the command line and in Python."""
        if self.value is None:
            return self.option
        flag = "--" + "no-" * (self.value is False) + self.option.replace("_", "-")
        flag += "" if isinstance(self.value, bool) else f" {self.value}"
        return f"give {flag} ({self.option}={self.value!r})".replace("'", '"')


class Doubt(str):
    """A note on which the total may depend. A solve repeats it for a graph that was read before."""


class As:
    """The readings that several readers share."""

    EDGES = Reading("rows (u, v, w)", "format", "edges")
    MATRIX = Reading("a cost matrix", "format", "matrix")
    COLUMNS = Reading("edges in other columns", "give --columns U,V,W (columns=)")
    COMMENT = Reading("a comment", "delete the line if it is a comment")
    GAP = Reading("no edge (nonedge=nan confirms that)")
    ZERO_GAP = Reading("no edge", "nonedge", 0)
    SPLIT: ClassVar = {x: Reading(f"split at each {x}", "separator", x) for x in _SEPARATORS}


@dataclass
class Request:
    """The user's options, as in `solve` and `read_graph`, and the notes that the user is owed."""

    format: str | None = None
    columns: Columns | None = None
    two_sided: bool | None = None
    names: str | None = None
    nonedge: float | None = None
    merge_labels: bool | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    problem: Problem | None = None
    """None in `read_graph`, which leaves open whatever depends on the problem."""
    maximize: bool = False
    weighted: bool = True
    """False if only the edges are wanted, so that the input need have no weights."""
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.names = self.names and choice("names", self.names, _NAMES)
        self.separator = self.separator and choice("separator", self.separator, _SEPARATORS)
        self.decimal = self.decimal and choice("decimal", self.decimal, ("point", "comma"))
        if self.nonedge is not None and not isinstance(self.nonedge, numbers.Real):
            raise ValueError(f"nonedge must be a number, such as 0 or NaN, not {self.nonedge!r}")

    @property
    def assignment(self) -> bool:
        """Whether the problem needs a graph with two sides."""
        return self.problem is not None and self.problem.bipartite

    def skip(self, number: int, text: str) -> None:
        """Note that a line of a file can only be a title."""
        self.notes.append(f"line {number} is skipped as a title: {text}")

    def decide(
        self, subject: str, fits: Mapping[Reading, object], usual: Reading | None = None
    ) -> Reading:
        """Choose how to read `subject`, given for each reading whether it fits the input.

        A reading that an option asks for is taken, and so is the only one that fits. Of several,
        the `usual` one is taken, with a note that names the others. With none, it is an error.
        """
        for reading in fits:
            if reading.value is not None and getattr(self, reading.option) == reading.value:
                return reading
        possible = [reading for reading in fits if fits[reading]]
        if len(possible) == 1:
            return possible[0]
        others = [reading for reading in possible if reading != usual]
        meanings = " or ".join(reading.meaning for reading in others)
        remedies = ", or ".join(reading.remedy for reading in others)
        if usual not in possible:
            raise ValueError(f"{subject} may be {meanings}: {remedies}")
        verb = "are" if " and " in subject else "is"
        note = f"{subject} {verb} read as {usual.meaning}, not as {meanings}: {remedies}"
        self.notes.append(note if all(reading.rare for reading in others) else Doubt(note))
        return usual
