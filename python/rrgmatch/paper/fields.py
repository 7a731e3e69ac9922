"""The first correction in 1/z to the density of the cavity field, z (p_z - p)."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from rrgmatch import theory
from rrgmatch.analysis.keys import EXACT, point_of, rows, select
from rrgmatch.analysis.results import Results
from rrgmatch.model.problems import LOOPY, MATCHING
from rrgmatch.paper.coverage import panel_law
from rrgmatch.paper.published import PAPER_LAW

DEGREES = (3, 5, 15, 100)
_POSITIVE = np.linspace(1e-9, 4, 161)
FIELDS = np.r_[-_POSITIVE[::-1], _POSITIVE]
"""Both sides of 0, where the loopy density jumps."""


def field_corrections_table(results: Results) -> pd.DataFrame:
    """The appendix's closed form, the exact correction at finite z, and the sampled one."""
    fields, law = results.table("fields"), panel_law(results.measured).name
    curves = [curve for one in (MATCHING, LOOPY) for curve in _curves(fields, one.name, law)]
    return pd.concat(curves, ignore_index=True)


def _curves(fields: pd.DataFrame, problem: str, law: str) -> Iterator[pd.DataFrame]:
    def curve(
        method: str, z: float, h: ArrayLike, value: ArrayLike, error: ArrayLike = math.nan
    ) -> pd.DataFrame:
        names = {"problem": problem, "law": law, "z": z, "method": method}
        return pd.DataFrame(names | {"h": h, "value": value, "error": error})

    if law == PAPER_LAW.name:
        yield curve("appendix", math.inf, FIELDS, theory.density_correction(problem, FIELDS))
    sampled = select(fields, problem=problem, law=law)
    sampled = sampled[[point_of(row).classic for row in rows(sampled)]] if len(sampled) else sampled
    limit = theory.field_density(problem, math.inf, FIELDS, law)
    for z in sorted({*DEGREES, *map(int, sampled["z"])}):
        yield curve(EXACT, z, FIELDS, z * (theory.field_density(problem, z, FIELDS, law) - limit))
        bins = select(sampled, z=z)
        if len(bins):
            low, high, density, error = bins[["low", "high", "density", "error"]].to_numpy().T
            above = [theory.field_tail(problem, math.inf, edge, law) for edge in (low, high)]
            excess = density - (above[0] - above[1]) / (high - low)
            yield curve("population", z, (low + high) / 2, z * excess, z * error)
