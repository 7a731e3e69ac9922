"""The paper's two tables, tidy, with the published values in columns of their own."""

import math
from typing import Any

import pandas as pd

from rrgmatch.analysis.fits import CAVITY, CYCLES, FREE, THROUGH_GAP
from rrgmatch.analysis.keys import (
    EXACT,
    KEY_COLUMNS,
    PREDICTED,
    VALUE_COLUMNS,
    Key,
    Values,
    pick,
    tidy,
)
from rrgmatch.analysis.results import Results
from rrgmatch.model.point import Point
from rrgmatch.model.problems import ASSIGNMENT, FRACTIONAL, LOOPY, MATCHING
from rrgmatch.paper.coverage import CYCLE_PROBLEMS, cycle_laws
from rrgmatch.paper.published import PAPER_DEGREES, published_table
from rrgmatch.study.parts import POPULATION, SIZES

_TABLE1_ROWS = (
    *((problem, "cost", source) for problem in (MATCHING, LOOPY) for source in (EXACT, POPULATION)),
    (MATCHING, "cost", FREE),
    *((MATCHING, "coefficient_1", source) for source in (CAVITY, THROUGH_GAP[CAVITY])),
    *((MATCHING, "coefficient_3/2", source) for source in (CAVITY, *THROUGH_GAP.values())),
    *(
        (problem, quantity, FREE if quantity == "cost" else CAVITY)
        for problem in (ASSIGNMENT, FRACTIONAL, LOOPY)
        for quantity in ("cost", "coefficient_1", "coefficient_2")
    ),
)
_COLUMNS = (*VALUE_COLUMNS, "paper_value", "paper_error", "predicted", "predicted_sigmas")


def table1_keys(results: Results) -> list[Key]:
    """The entries that the study has, at z = 3, 4 and any other z that it fits."""
    own = pick(results.measured, classic=True)
    fitted = {key.point.z for key in pick(own, source=SIZES)} - {math.inf}
    keys = (
        Key(quantity, Point.of(problem, law, z), source)
        for law in dict.fromkeys(key.point.law for key in own)
        for problem, quantity, source in _TABLE1_ROWS
        for z in sorted(fitted.union(PAPER_DEGREES))
    )
    measured = {(key.point.law, key.point.z) for key in own}
    return [
        key for key in keys if key in results.values and (key.point.law, key.point.z) in measured
    ]


def best(values: Values, key: Key) -> Key:
    """Return the key of our best value: the theory's, or a fit with a fixed if that is sharper."""
    known = [one for one in map(key.by, (EXACT, PREDICTED, CYCLES)) if values[one].known]
    return min(known, key=lambda one: values[one].error, default=key)


def table1(results: Results) -> pd.DataFrame:
    """The limiting costs and finite-size coefficients, each with our best value for its entry."""
    values, records = results.values, []
    for key in table1_keys(results):
        ours = best(values, key)
        records.append(_beside_published(values, key, "Table 1") | {"best_method": ours.source})
        records[-1] |= {"best_value": values[ours].value, "best_error": values[ours].error}
    names = [*KEY_COLUMNS, *_COLUMNS, "best_value", "best_error", "best_method"]
    return tidy(records, names).drop(columns="length")


def table2(results: Results) -> pd.DataFrame:
    """The cycle terms to ℓ = 15: exact, and by population dynamics where the study has them."""
    keys = pick(results.values, quantity="cycle_term", source=(EXACT, POPULATION), z=PAPER_DEGREES)
    keys = pick(keys, law=(*cycle_laws(results.measured),), problem=CYCLE_PROBLEMS)
    records = [
        _beside_published(results.values, k, "Table 2") for k in keys if k.point.length <= 15
    ]
    return tidy(records, [*KEY_COLUMNS, *_COLUMNS])


def _beside_published(values: Values, key: Key, where: str) -> dict[str, Any]:
    paper = row.value if (row := published_table(where).get(key)) else None
    return values.row(key) | {
        "paper_value": paper and paper.value,
        "paper_error": paper and paper.error,
    }
