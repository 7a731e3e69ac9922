"""The paper's two tables, tidy, with the published values in columns of their own."""

import math
from collections.abc import Iterable

import pandas as pd

from rrgmatch.study.outputs.published import published_table
from rrgmatch.study.outputs.tables.wanted import CYCLE_PROBLEMS, PAPER_DEGREES
from rrgmatch.study.outputs.values import EXACT, Key, Values

TABLE1_ROWS = (
    ("mp", "cost", EXACT),
    ("mp", "cost", "population"),
    ("lmp", "cost", EXACT),
    ("lmp", "cost", "population"),
    ("mp", "cost", "free"),
    ("mp", "coefficient_1", "cavity"),
    ("mp", "coefficient_1", "gap_plus_fmp"),
    ("mp", "coefficient_3/2", "cavity"),
    ("mp", "coefficient_3/2", "gap_plus_fmp"),
    ("mp", "coefficient_3/2", "gap_plus_fmp_cycles"),
    *(
        (problem, quantity, "free" if quantity == "cost" else "cavity")
        for problem in ("ap", "fmp", "lmp")
        for quantity in ("cost", "coefficient_1", "coefficient_2")
    ),
)


def table1(values: Values, laws: list[str]) -> pd.DataFrame:
    """The limiting costs and finite-size coefficients, at z = 3, 4 and any other z fitted."""
    fitted = {key.z for key in values if key.method == "cavity" and math.isfinite(key.z)}
    keys = (
        Key(quantity, problem, law, z, method=method)
        for law in laws
        for problem, quantity, method in TABLE1_ROWS
        for z in sorted(fitted.union(PAPER_DEGREES))
    )
    return _beside_published(values, keys, "Table 1").drop(columns="length")


def table2(values: Values, laws: list[str]) -> pd.DataFrame:
    """The cycle terms to ℓ = 15: exact, and by population dynamics where the study has them."""
    keys = (
        Key("cycle_term", problem, law, z, length, method)
        for law in laws
        for problem in CYCLE_PROBLEMS
        for z in PAPER_DEGREES
        for length in range(3, 16)
        for method in (EXACT, "population")
    )
    return _beside_published(values, (key for key in keys if key in values), "Table 2")


def _beside_published(values: Values, keys: Iterable[Key], where: str) -> pd.DataFrame:
    published, records = published_table(where), []
    for key in keys:
        paper = published[key].value if key in published else None
        records.append(
            key._asdict()
            | values[key].columns()
            | {"paper_value": paper and paper.value, "paper_error": paper and paper.error}
        )
    return pd.DataFrame(records)
