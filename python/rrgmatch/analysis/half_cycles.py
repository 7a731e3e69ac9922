"""Half-occupied cycles at finite N, against their number at N = ∞."""

import math

import numpy as np
import pandas as pd

from rrgmatch.analysis.fits import series_of
from rrgmatch.analysis.keys import EXACT, SETTING_COLUMNS, pick, rows, select, tidy
from rrgmatch.analysis.results import Results
from rrgmatch.fitting.least_squares import fit_powers
from rrgmatch.model.observables import HALF_CYCLES
from rrgmatch.model.problems import FRACTIONAL, MATCHING
from rrgmatch.model.value import Value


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


def cutoff_ratios(results: Results) -> dict[int, dict[float, Value]]:
    """The counted half-occupied cycles over those that the cut-off exp(−x²/4) would leave.

    They are summed over k − 1 < x ≤ k, and given by k and then by N. N = ∞ is a straight line in
    1/√N through the others.
    """
    table = select(results.table("half_cycles"), problem=FRACTIONAL.name)
    guess = table["exact"] * np.exp(-(table["x"] ** 2) / 4)
    table, ratios = table.assign(guess=guess, variance=table["error"] ** 2), {}
    for k in range(1, 5):
        own = table[table["x"].between(k - 1, k, "right")]
        sums = own.groupby("n", as_index=False)[["value", "variance", "guess"]].sum()
        found = {r.n: Value(r.value, r.variance**0.5) / r.guess for r in rows(sums) if r.variance}
        if len(found) > 2:
            limit = fit_powers(series_of(found), (0, 0.5)).estimate(0)
            ratios[k] = found | {math.inf: Value.of(limit)}
    return ratios
