"""Every single number of a study, under one kind of key: the content of values.csv."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from rrgmatch.model.estimate import Estimate

PAPER_LAW = "exponential"
EXACT = "exact"
COEFFICIENTS = {0: "cost", 1: "coefficient_1", 1.5: "coefficient_3/2", 2: "coefficient_2"}
"""The name of the coefficient of N^(-power)."""


class Key(NamedTuple):
    """What a number is and how it was found. `length` is 0 where it has no meaning."""

    quantity: str
    problem: str
    law: str
    z: float = math.inf
    length: int = 0
    method: str = EXACT


@dataclass(frozen=True)
class Value:
    """A number with its statistical (or, if exact, numerical) and fit-range errors.

    Sums and differences are those of independent numbers. A number that could not be found is
    NaN, and its note says why.

    Examples
    --------
    >>> (Value(2.0, 0.3) - Value(1.0, 0.0, fit_range=0.4)).error
    0.5
    """

    value: float = math.nan
    statistical: float = math.nan
    fit_range: float = 0.0
    note: str = ""

    @classmethod
    def of(cls, estimate: Estimate) -> "Value":
        """Wrap an estimate that has no fit-range error."""
        return cls(estimate.value, estimate.error)

    @property
    def error(self) -> float:
        """Both errors, in quadrature."""
        return math.hypot(self.statistical, self.fit_range)

    @property
    def known(self) -> bool:
        """Whether there is a number."""
        return math.isfinite(self.value)

    @property
    def sigmas(self) -> float:
        """The distance from zero in units of the error, which rounding keeps above 1e-14."""
        return self.value / max(self.error, 1e-14)

    def columns(self) -> dict[str, Any]:
        """Return the cells of a tidy table, named by `VALUE_COLUMNS`."""
        return {name: getattr(self, name) for name in VALUE_COLUMNS}

    def __add__(self, other: "Value") -> "Value":
        return Value(
            self.value + other.value,
            math.hypot(self.statistical, other.statistical),
            math.hypot(self.fit_range, other.fit_range),
            self.note or other.note,
        )

    def __sub__(self, other: "Value") -> "Value":
        return self + other.times(-1)

    def times(self, factor: float) -> "Value":
        """Multiply by an exact number."""
        scale = abs(factor)
        return Value(
            factor * self.value, scale * self.statistical, scale * self.fit_range, self.note
        )


VALUE_COLUMNS = ("value", "error", "statistical", "fit_range", "note")
ABSENT = Value(note="not in this study")


class Values(dict[Key, Value]):
    """Numbers by key; one that the study does not have is `ABSENT`."""

    def __missing__(self, key: Key) -> Value:
        return ABSENT

    def to_frame(self) -> pd.DataFrame:
        """Return the tidy table."""
        records = [key._asdict() | self[key].columns() for key in sorted(self)]
        return pd.DataFrame(records, columns=[*Key._fields, *VALUE_COLUMNS])

    @classmethod
    def from_frame(cls, frame: pd.DataFrame) -> "Values":
        """Undo `to_frame`."""
        return cls({key_of(row): value_of(row) for row in rows(frame)})


def rows(frame: pd.DataFrame) -> Iterator[Any]:
    """Iterate over the rows, with columns as attributes."""
    return iter(frame.itertuples(index=False))


def key_of(row: Any) -> Key:
    """Read a key from a row that has its fields."""
    return Key(row.quantity, row.problem, row.law, float(row.z), int(row.length), row.method)


def value_of(row: Any) -> Value:
    """Read a value from a row that has `VALUE_COLUMNS`."""
    return Value(row.value, row.statistical, row.fit_range, row.note)


def select(frame: pd.DataFrame, **columns: object) -> pd.DataFrame:
    """Keep the rows whose columns equal the given values."""
    for name, wanted in columns.items():
        frame = frame[frame[name].isin([wanted])]
    return frame
