"""The numbers that the paper states. They are shown beside ours and enter no calculation."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import pandas as pd
from uncertainties import ufloat_fromstr

from rrgmatch.analysis.keys import Key, rows
from rrgmatch.model.laws import LAWS
from rrgmatch.model.point import Point
from rrgmatch.model.value import Value

PAPER_LAW, PAPER_DEGREES = LAWS["exponential"], (3, 4)


@dataclass(frozen=True)
class Published:
    """One row of published.csv, whose header explains the columns."""

    where: str
    statement: str
    text: str
    keys: tuple[Key, ...]
    resolution: float

    @property
    def bound(self) -> str:
        """The sign of an inequality, "<" or ">"; "" for a value."""
        return self.text[0] if self.text[0] in "<>" else ""

    @property
    def value(self) -> Value:
        """The number, with no error unless the paper gives one."""
        if "(" not in self.text:
            return Value(float(self.text.lstrip("<>")), 0.0)
        number = ufloat_fromstr(self.text)
        return Value(number.nominal_value, number.std_dev)


@cache
def published_numbers() -> tuple[Published, ...]:
    """Read published.csv.

    Examples
    --------
    >>> next(row.text for row in published_numbers() if row.where == "Table 1")
    '0.8379047(6)'
    """
    with files("rrgmatch.paper").joinpath("published.csv").open(encoding="utf-8") as file:
        frame = pd.read_csv(file, comment="#", dtype={"paper": str, "z": float})
    return tuple(
        Published(
            row.where,
            row.statement,
            row.paper,
            tuple(
                Key(row.quantity, Point.of(row.problem, row.law, row.z, length=row.length), source)
                for source in row.methods.split("|")
            ),
            row.resolution,
        )
        for row in rows(frame.fillna({"law": PAPER_LAW.name, "length": 0}))
    )


@cache
def published_table(where: str) -> dict[Key, Published]:
    """Return the entries of "Table 1" or "Table 2" under every key of ours that they match."""
    return {key: row for row in published_numbers() if row.where == where for key in row.keys}
