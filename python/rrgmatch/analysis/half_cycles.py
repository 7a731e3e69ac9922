"""Half-occupied cycles at finite N, against their number at N = ∞."""

import math

import pandas as pd

from rrgmatch.analysis.keys import EXACT, SETTING_COLUMNS, pick, tidy
from rrgmatch.analysis.results import Results
from rrgmatch.model.observables import HALF_CYCLES
from rrgmatch.model.problems import MATCHING


def half_cycles_table(results: Results) -> pd.DataFrame:
    """A row for each size and length, with the scaling variable x = ℓ √(J3/N)/J2.

    With self-loops or a penalty the counts fall exponentially even at N = ∞, and there is no x.
    """
    records = []
    for key in pick(results.measured, quantity=HALF_CYCLES.name):
        tree = key.by(EXACT).at(problem=MATCHING, length=0)
        two, three = (results.values[tree.of(f"{k}_way_ties")].value for k in ("two", "three"))
        scale = math.nan if key.point.problem.loopy else math.sqrt(three) / two  # NaN without ties
        for n, count in results.measured[key].items():
            cells = {"n": n, "x": scale * key.point.length / math.sqrt(n)} | vars(count)
            records.append(key.columns() | cells | {"exact": results.values.expected(key).value})
    names = ["problem", "law", "z", "n", "length"]
    table = tidy(records, [*names, "x", "value", "error", "exact"])
    return table.sort_values([*names[:3], *SETTING_COLUMNS, *names[3:]])
