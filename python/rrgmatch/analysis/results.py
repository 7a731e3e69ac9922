"""A study's output folder: what it measured, and the tables made so far."""

import json
import math
from collections.abc import Collection, Iterable
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from rrgmatch.analysis.keys import SETTING_COLUMNS, Key, Values, point_of, rows, value_of
from rrgmatch.model.arguments import shortest
from rrgmatch.model.value import Value
from rrgmatch.sampling.dynamics import error_dof
from rrgmatch.study.parts import PARTS, POPULATION
from rrgmatch.study.plan.tasks import Task

Contents: TypeAlias = Collection[Key]
"""The list of what a study measures. It is known from the plan, before anything is sampled."""

_SHORTENED = ["z", "n", "length", "min_size", "max_size", "dof", "argument", "penalty"]
_TEXT = dict.fromkeys(("note", "alternating_powers", "parity"), str)
_AFTER_PARTIAL = (
    *("alternating_powers", "parity", "alternating", "other_alternating", "argument"),
    *SETTING_COLUMNS,
)
"""The columns that older tables lack. They come last, so that the others keep their places."""
_TO_THE_LAST_BIT = dict.fromkeys(("argument", "penalty"), lambda cell: float(cell or "nan"))
"""Rows are looked up by these numbers, so read them exactly: pandas may round the last bit."""


def planned_contents(tasks: Iterable[Task]) -> Contents:
    """Return what a study with these tasks will measure."""
    return {
        Key(observable.name, task.part.limit(point), task.part.source)
        for task in tasks
        for observable in task.part.sampler.observables(task.point.problem)
        for point in observable.entries(task.point)
    }


def _limit_key(row: Any) -> Key:
    """Return the key of the limit N → ∞ to which a row of estimates.csv belongs."""
    part = PARTS[row.part]
    return Key(row.quantity, part.limit(point_of(row)), part.source)


class Results:
    """The tables and the description of one study, each read once."""

    def __init__(self, out: Path) -> None:
        self.out = out
        self._tables: dict[str, pd.DataFrame] = {}

    def table(self, name: str) -> pd.DataFrame:
        """Return tables/NAME.csv; missing text reads as "", and a missing length as 0.

        A table from before there were other ensembles gains their columns.
        """
        if name not in self._tables:
            path = self._existing(f"tables/{name}.csv")
            frame = pd.read_csv(path, dtype=_TEXT, converters=_TO_THE_LAST_BIT)
            if "z" in frame and "ensemble" not in frame:
                regular = frame["z"].map("z{:.0f}".format, na_action="ignore")
                frame = frame.assign(ensemble=regular, penalty=math.nan)
            self._tables[name] = frame.fillna(
                dict.fromkeys(_TEXT, "") | {"length": 0, "argument": 0.0}
            )
        return self._tables[name]

    def write(self, name: str, table: pd.DataFrame) -> None:
        """Write tables/NAME.csv, with 3 rather than 3.0 and an empty cell for no length."""
        cells = {
            column: table[column].map(shortest, na_action="ignore")
            for column in table.columns.intersection(_SHORTENED)
        }
        table = table.assign(**cells, partial=bool(self.warning))
        table = table.replace({"length": {"0": ""}, "argument": {"0": ""}})
        last = [column for column in _AFTER_PARTIAL if column in table]
        table = table[[*table.columns.drop(last), *last]]
        table.to_csv(self.out / "tables" / f"{name}.csv", index=False, lineterminator="\n")

    @cached_property
    def measured(self) -> dict[Key, dict[int, Value]]:
        """The estimates by rising size, under the key of their limit N → ∞."""
        measured: dict[Key, dict[int, Value]] = {}
        for row in rows(self.table("estimates").sort_values("n", kind="stable")):
            measured.setdefault(_limit_key(row), {})[int(row.n)] = Value(row.value, row.error)
        return measured

    @cached_property
    def error_dofs(self) -> dict[tuple[Key, int], int]:
        """The degrees of freedom of each population's error, by its key and its size."""
        return {
            (_limit_key(row), row.n): row.seeds * error_dof(row.samples // (row.n * row.seeds))
            for row in rows(self.table("estimates"))
            if PARTS[row.part].source == POPULATION
        }

    @cached_property
    def values(self) -> Values:
        """The content of values.csv."""
        return self.read_values("values")

    def read_values(self, name: str) -> Values:
        """Return the content of a table that is laid out as values.csv is."""
        table = rows(self.table(name))
        return Values({Key(r.quantity, point_of(r), r.method): value_of(r) for r in table})

    @cached_property
    def description(self) -> dict[str, Any]:
        """The content of study.json."""
        return dict(json.loads(self._existing("study.json").read_text(encoding="utf-8")))

    @property
    def config(self) -> dict[str, Any]:
        """The resolved configuration."""
        return dict(self.description["config"])

    @property
    def warning(self) -> str:
        """The sentence that marks every output of an unfinished or wrong study, or ""."""
        stored = self.description.get("law_revisions", {})
        for law in sorted({key.point.law for key in self.measured}, key=lambda law: law.name):
            if law.revision > stored.get(law.name, 0):
                return f"STALE: an earlier rrgmatch may have drawn {law.name} wrongly. Run again."
        if not self.description["partial"]:
            return ""
        return "PARTIAL: not all shards of this study are computed, so these numbers will change."

    def _existing(self, name: str) -> Path:
        path = self.out / name
        if not path.is_file():
            raise FileNotFoundError(f"{path} is missing: run the study first (rrgmatch run)")
        return path
