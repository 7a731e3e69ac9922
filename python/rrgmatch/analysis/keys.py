"""Every single number of a study under one kind of key, as values.csv holds them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from rrgmatch.model.ensembles import get_ensemble
from rrgmatch.model.point import Point
from rrgmatch.model.value import Value

EXACT, PREDICTED = "exact", "predicted"
"""Sources of unsampled numbers. A prediction rests on a heuristic argument too."""
COEFFICIENTS = {0: "cost", 1: "coefficient_1", 1.5: "coefficient_3/2", 2: "coefficient_2"}
"""The name of the coefficient of N^(-power). That of 1/N² is for even N, unless a note says not."""
ALTERNATING, STEADY = "coefficient_2_alternating", "coefficient_2_steady"
"""The coefficient of (−1)^N/N², and the part of the 1/N² term that is the same for every N."""
KEY_COLUMNS = ("quantity", "problem", "law", "z", "length", "method")
VALUE_COLUMNS = ("value", "error", "statistical", "fit_range", "note")
SETTING_COLUMNS = ("ensemble", "penalty")
"""They end every table whose rows belong to a point. An empty penalty means none."""
ABSENT = Value(note="not in this study")


class Key(NamedTuple):
    """What a number is, where it belongs, and how it was found. Tables call the source `method`."""

    quantity: str
    point: Point
    source: str = EXACT

    def of(self, quantity: str) -> "Key":
        """Return the key of another quantity."""
        return self._replace(quantity=quantity)

    def at(self, **changes: Any) -> "Key":
        """Return the key at another point, as `Point.at` makes it."""
        return self._replace(point=self.point.at(**changes))

    def whole(self) -> "Key":
        """Return one key for all the bins of a histogram, or for cycles of all lengths."""
        return self.at(length=0, argument=0.0)

    def by(self, source: str) -> "Key":
        """Return the key from another source."""
        return self._replace(source=source)

    def columns(self) -> dict[str, Any]:
        """Return the key as cells of a table."""
        return {"quantity": self.quantity, **self.point.columns(), "method": self.source}


def pick(keys: Iterable[Key], **wanted: Any) -> list[Key]:
    """Return, in order, the keys with this quantity, source, or field or trait of their point.

    A tuple allows any of its members. A `z` names an ensemble, so 3 does not pick gnp(3),
    and a `problem` includes its penalty.
    """
    found = list(keys)
    for name, value in wanted.items():
        allowed = value if isinstance(value, tuple) else (value,)
        if name == "z":
            name, allowed = "ensemble", tuple(map(get_ensemble, allowed))
        found = [k for k in found if getattr(k if name in k._fields else k.point, name) in allowed]
    return sorted(found)


class Values(dict[Key, Value]):
    """Numbers by key; one that the study does not have is `ABSENT`."""

    def __missing__(self, key: Key) -> Value:
        return ABSENT

    def expected(self, key: Key) -> Value:
        """Return what the theory says of a key, whatever source the key names."""
        return self.get(key.by(EXACT), self[key.by(PREDICTED)])

    def deviation(self, key: Key) -> float:
        """Return how far a number is from the theory, in units of both errors."""
        return (self[key] - self.expected(key)).sigmas

    def along(self, key: Key, axis: str) -> dict[float, Value]:
        """Return the known values that differ from a key in `axis` alone: "z" or "length".

        Along z they are those of regular graphs.
        """
        place = getattr(key.point, axis)
        keys = pick(self, quantity=key.quantity, source=key.source, classic=key.point.classic)
        return {
            getattr(one.point, axis): self[one]
            for one in keys
            if one.at(**{axis: place}) == key and self[one].known
        }

    def row(self, key: Key) -> dict[str, Any]:
        """Return a key, its value and the theory's as cells of a table."""
        theory = self.expected(key)
        beside = {"predicted": theory.value, "predicted_sigmas": self.deviation(key)}
        return key.columns() | vars(self[key]) | beside

    def to_frame(self) -> pd.DataFrame:
        """Return the tidy table."""
        records = [key.columns() | vars(value) for key, value in self.items()]
        frame = tidy(records, [*KEY_COLUMNS, *VALUE_COLUMNS, "argument"])
        return frame.sort_values([*KEY_COLUMNS[:4], *SETTING_COLUMNS, *KEY_COLUMNS[4:], "argument"])


def tidy(records: Iterable[Mapping[str, Any]], names: Iterable[str]) -> pd.DataFrame:
    """Return a table with these columns of the records, and then `SETTING_COLUMNS`."""
    return pd.DataFrame(list(records), columns=[*names, *SETTING_COLUMNS])


def rows(frame: pd.DataFrame) -> Iterator[Any]:
    """Iterate over the rows, with columns as attributes."""
    return iter(frame.itertuples(index=False))


def point_of(row: Any) -> Point:
    """Read the point at N = ∞ from a row."""
    penalty = None if pd.isna(row.penalty) else row.penalty
    point = Point.of(row.problem, row.law, row.ensemble, 0, getattr(row, "length", 0), penalty)
    return replace(point, argument=getattr(row, "argument", 0.0))


def value_of(row: Any) -> Value:
    """Read a value from a row that has `VALUE_COLUMNS`."""
    return Value(row.value, row.statistical, row.fit_range, row.note)


def select(frame: pd.DataFrame, **columns: object) -> pd.DataFrame:
    """Keep the rows whose columns equal the given values."""
    for name, wanted in columns.items():
        frame = frame[frame[name].isin([wanted])]
    return frame
