"""Reading a study's output folder."""

import json
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from rrgmatch.study.outputs.values import PAPER_LAW, Values


class StudyFolder:
    """The tables and the description of one study, each read once."""

    def __init__(self, out: Path) -> None:
        self.out = out
        self._tables: dict[str, pd.DataFrame] = {}

    def table(self, name: str) -> pd.DataFrame:
        """Return tables/NAME.csv at full precision; no note is "", and no length is 0."""
        if name not in self._tables:
            path = self._existing(f"tables/{name}.csv")
            frame = pd.read_csv(path, dtype={"note": str})
            self._tables[name] = frame.fillna({"note": "", "length": 0})
        return self._tables[name]

    @cached_property
    def values(self) -> Values:
        """The content of values.csv."""
        return Values.from_frame(self.table("values"))

    @cached_property
    def description(self) -> dict[str, Any]:
        """The content of study.json."""
        return dict(json.loads(self._existing("study.json").read_text(encoding="utf-8")))

    @property
    def config(self) -> dict[str, Any]:
        """The resolved configuration."""
        return dict(self.description["config"])

    @property
    def laws(self) -> list[str]:
        """The study's weight laws, the paper's first if it is one of them."""
        law = self.config["law"]
        return sorted([law] if isinstance(law, str) else law, key=lambda name: name != PAPER_LAW)

    @property
    def warning(self) -> str:
        """The sentence that marks every output of an unfinished study, or ""."""
        if not self.description["partial"]:
            return ""
        return "PARTIAL: not all shards of this study are computed, so these numbers will change."

    def _existing(self, name: str) -> Path:
        path = self.out / name
        if not path.is_file():
            raise FileNotFoundError(f"{path} is missing: run the study first (rrgmatch run)")
        return path
