"""Every published number beside ours."""

import math
from collections.abc import Iterable

import pandas as pd

from rrgmatch.analysis.checks import DISAGREEMENT_SIGMAS, TENSION_SIGMAS
from rrgmatch.analysis.keys import KEY_COLUMNS, VALUE_COLUMNS, tidy
from rrgmatch.analysis.results import Results
from rrgmatch.model.value import Value
from rrgmatch.paper.coverage import covered_numbers
from rrgmatch.paper.published import Published
from rrgmatch.report import formulas

VERDICTS = AGREES, TENSION, DISAGREES, TOO_WIDE, UNAVAILABLE = (
    "agrees",
    "tension",
    "disagrees",
    "too wide to test",
    "not available",
)


def comparison_table(results: Results, stated: Iterable[Published] = ()) -> pd.DataFrame:
    """Return a row for each `stated` number: by default, those about what the study measures."""
    values, records = results.values, []
    for published in stated or covered_numbers(results.measured):
        present = [key for key in published.keys if key in values]
        if present:
            key = next((key for key in present if values[key].known), present[0])
            ours, paper = values[key], published.value
            records.append(
                {"where": published.where, "statement": formulas.plain(published.statement)}
                | {"paper": published.text, "paper_value": paper.value, "paper_error": paper.error}
                | values.row(key)
                | {"sigmas": math.nan if published.bound else (ours - paper).sigmas}
                | {"verdict": verdict(published, ours)}
            )
    names = ["where", "statement", "paper", "paper_value", "paper_error", *KEY_COLUMNS]
    return tidy(records, [*names, *VALUE_COLUMNS, "sigmas", "verdict"])


def verdict(published: Published, ours: Value) -> str:
    """Judge a published number. A disagreement stands however wide our error is.

    Examples
    --------
    >>> stated = Published("Table 1", "a", "1.00(1)", keys=(), resolution=math.nan)
    >>> [verdict(stated, Value(*ours)) for ours in ((1.01, 0.01), (1.1, 0.01), (1.1, 0.2))]
    ['agrees', 'disagrees', 'too wide to test']
    """
    if not ours.known or ours.note:  # a note says that ours is for another case
        return UNAVAILABLE
    sigmas = (ours - published.value).sigmas
    if published.bound:
        return AGREES if (sigmas < 0) == (published.bound == "<") else DISAGREES
    if abs(sigmas) > DISAGREEMENT_SIGMAS:
        return DISAGREES
    if ours.error > _resolution(published):
        return TOO_WIDE
    return TENSION if abs(sigmas) > TENSION_SIGMAS else AGREES


def _resolution(published: Published) -> float:
    """As stated in the data file; else three published errors; else 1% of a closed form."""
    if math.isfinite(published.resolution):
        return published.resolution
    return 3 * published.value.error or 0.01 * abs(published.value.value)
