"""A finished study, for the user's own tables and figures."""

import os
import textwrap
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from rrgmatch.analysis.exact import exact_values, wanted_keys
from rrgmatch.analysis.results import Results
from rrgmatch.outputs.catalogue import panels
from rrgmatch.outputs.sections import remarks
from rrgmatch.report.formulas import plain
from rrgmatch.report.headline import headline_tables
from rrgmatch.study.config.cases import nearest

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Study:
    """The tables and figures of one study. `open_study` returns it. It writes nothing."""

    def __init__(self, folder: Path) -> None:
        self.config: dict[str, Any] = Results(folder).config
        """The settings that the study was run with."""
        self.folder = folder.resolve()  # the working directory may change later
        self._results = Results(self.folder)

    @property
    def estimates(self) -> pd.DataFrame:
        """A row for each sampled point."""
        return self.table("estimates")

    @property
    def values(self) -> pd.DataFrame:
        """A row for each number at N = ∞: exact, predicted, fitted or sampled."""
        return self.table("values")

    @property
    def tables(self) -> list[str]:
        """The names that `table` takes."""
        return sorted(path.stem for path in (self.folder / "tables").glob("*.csv"))

    @property
    def figures(self) -> list[str]:
        """The names that `draw` takes."""
        return list(panels(self._results.measured))

    @property
    def headline(self) -> str:
        """The main results, as text."""
        results = self._with_theory
        sentences = "\n".join(textwrap.fill(plain(remark), 100) for remark in remarks(results))
        blocks = [results.warning, *(t.terminal() for t in headline_tables(results)), sentences]
        return "\n\n".join(filter(None, blocks))

    def table(self, name: str) -> pd.DataFrame:
        """Read one of the study's CSV files.

        Parameters
        ----------
        name : str
            One of `tables`, such as "coefficients".

        Returns
        -------
        pandas.DataFrame
            A copy of tables/NAME.csv. A `length` of 0 means that the row is not about a cycle.
        """
        if name not in (*self.tables, "values"):
            raise ValueError(f"this study has no table {name!r}; {nearest(name, self.tables)}")
        return self._results.table(name).copy()

    def draw(self, name: str, ax: "Axes | None" = None) -> "Axes":
        """Draw one of the study's figures, in the caller's Matplotlib style.

        Parameters
        ----------
        name : str
            One of `figures`, such as "gap".
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default a new figure is made.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        known = panels(self._results.measured)
        if name not in known:
            raise ValueError(f"this study has no figure {name!r}; {nearest(name, known)}")
        if ax is None:
            import matplotlib.pyplot as plt

            _, ax = plt.subplots(layout="constrained")
        known[name].draw(ax, self._with_theory)
        return ax

    @cached_property
    def _with_theory(self) -> Results:
        """The results, with the predictions that a folder from the first release lacks."""
        results = self._results
        results.values |= exact_values(set(wanted_keys(results.measured)) - results.values.keys())
        return results

    def __repr__(self) -> str:
        return f"open_study({str(self.folder)!r})"


def open_study(folder: str | os.PathLike[str]) -> Study:
    """Open the output folder of `rrgmatch run`, or the folder `partial` of `rrgmatch tabulate`.

    Parameters
    ----------
    folder : str or path
        The folder that holds study.json.

    Returns
    -------
    Study
        With `.estimates`, `.values` and `.table(name)` as DataFrames, and `.draw(name, ax)` for
        each name in `.figures`.

    Examples
    --------
    >>> open_study("nowhere")
    Traceback (most recent call last):
    FileNotFoundError: nowhere/study.json is missing: run the study first (rrgmatch run)
    """
    return Study(Path(folder).expanduser())
