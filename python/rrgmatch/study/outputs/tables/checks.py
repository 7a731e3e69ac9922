"""Tables that set a sampled number beside its exact prediction."""

import math
from typing import Any

import pandas as pd

from rrgmatch import theory
from rrgmatch.study.outputs.values import (
    EXACT,
    PAPER_LAW,
    VALUE_COLUMNS,
    Key,
    Value,
    Values,
    rows,
    select,
)


def upsilon_table(values: Values) -> pd.DataFrame:
    """The fitted 1/N coefficient, the cycle sum, and their difference υ_z as the value."""
    records = [
        key._asdict()
        | {"coefficient": values[key._replace(quantity="coefficient_1")].value}
        | {"cycle_sum": values[key._replace(quantity="cycle_sum", method=EXACT)].value}
        | values[key].columns()
        | {"sigmas": values[key].sigmas}
        for key in sorted(values)
        if key.quantity == "upsilon" and math.isfinite(key.z)
    ]
    names = ["law", "z", "problem", "method", "coefficient", "cycle_sum", *VALUE_COLUMNS, "sigmas"]
    return pd.DataFrame(records, columns=names)


def cycle_methods_table(values: Values) -> pd.DataFrame:
    """Each sampled cycle term, with its deviation from the exact one."""
    records = [
        key._asdict() | _against(values[key], values[key._replace(method=EXACT)])
        for key in sorted(values)
        if key.quantity == "cycle_term" and key.method != EXACT
    ]
    return pd.DataFrame(records, columns=[*Key._fields[1:], *_AGAINST_COLUMNS])


def large_z_table(estimates: pd.DataFrame, values: Values) -> pd.DataFrame:
    """E_z and the self-loop quantities, by population dynamics and on large graphs.

    A graph's cost is taken less its known finite-size shift, the cycle sum over N.
    """
    records = []
    for row in rows(estimates[estimates["part"].isin(["population", "large_z"])]):
        key, on_graphs = Key(row.quantity, row.problem, row.law, row.z), row.part == "large_z"
        shift = values[key._replace(quantity="cycle_sum")].value / row.n if on_graphs else 0.0
        records.append(
            key._replace(method="simulation" if on_graphs else "population")._asdict()
            | {"n": row.n, "finite_size_shift": shift}
            | _against(Value(row.value - shift, row.error), values[key])
        )
    names = ["quantity", "problem", "law", "z", "method", "n"]
    table = pd.DataFrame(records, columns=[*names, "finite_size_shift", *_AGAINST_COLUMNS])
    return table.sort_values(names)


def complete_table(estimates: pd.DataFrame, values: Values) -> pd.DataFrame:
    """Costs on complete graphs, beside the prediction to order 1/N and any exact formula."""
    records = []
    for row in rows(select(estimates, part="complete").sort_values(["law", "problem", "n"])):
        limit = values[Key("cost", row.problem, row.law)].value
        slope = values[Key("coefficient_1", row.problem, row.law)].value
        solved = row.law == PAPER_LAW and row.problem in ("ap", "lmp")
        exact = Value.of(theory.complete_graph_cost(row.problem, int(row.n))) if solved else Value()
        records.append(
            {"problem": row.problem, "law": row.law, "n": row.n}
            | {"first_order": limit + slope / row.n}
            | _against(Value(row.value, row.error), exact)
        )
    return pd.DataFrame(records, columns=["problem", "law", "n", "first_order", *_AGAINST_COLUMNS])


_AGAINST_COLUMNS = ("value", "error", "exact", "sigmas", "note")


def _against(sampled: Value, exact: Value) -> dict[str, Any]:
    cells = (sampled.value, sampled.error, exact.value, (sampled - exact).sigmas, sampled.note)
    return dict(zip(_AGAINST_COLUMNS, cells, strict=True))
