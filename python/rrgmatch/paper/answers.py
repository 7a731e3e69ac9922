"""The paper's open questions, answered in words and tables that follow from the numbers."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from rrgmatch.analysis.constant import gap_keys, measure_constant
from rrgmatch.analysis.fits import CAVITY, CYCLES, series_of
from rrgmatch.analysis.keys import COEFFICIENTS, EXACT, Key, Values, pick, rows, select
from rrgmatch.analysis.results import Results
from rrgmatch.fitting.least_squares import fit_powers
from rrgmatch.fitting.rule import MIN_P_VALUE
from rrgmatch.model.problems import FRACTIONAL, Problem
from rrgmatch.model.value import Value
from rrgmatch.paper.published import published_table
from rrgmatch.report import cells
from rrgmatch.report.text_table import TextTable

_X_RANGES = ((0, 1), (1, 2), (2, 3), (3, 4))


class Agreement(NamedTuple):
    """Some independent measurements, each as its distance from what it should be."""

    distances: list[Value]

    @property
    def chi2(self) -> float:
        """With the total errors."""
        return sum(one.sigmas**2 for one in self.distances)

    @property
    def worst(self) -> float:
        """The largest distance, in units of its error."""
        return max(abs(one.sigmas) for one in self.distances)

    @property
    def verdict(self) -> str:
        """Yes, unless χ² rejects the whole or one value is beyond three errors.

        Examples
        --------
        >>> [Agreement([Value(x, 0.1), Value(0.0, 0.1)]).verdict for x in (0.2, 0.4)]
        ['Yes', 'No']
        """
        likely = chdtrc(len(self.distances), self.chi2) >= MIN_P_VALUE
        return "Yes" if likely and self.worst <= cells.DISAGREEMENT_SIGMAS else "No"

    def __str__(self) -> str:
        return (
            f"{cells.CHI2} = {self.chi2:.1f}/{len(self.distances)}, and the largest deviation is "
            f"{self.worst:.1f} errors"
        )


def fitted_upsilons(values: Values, *problems: Problem) -> list[Key]:
    """Return the keys of each υ_z that has both a fit and a prediction."""
    keys = pick(values, quantity="upsilon", problem=problems, source=CAVITY, classic=True)
    return [key for key in keys if key.point.z < math.inf and math.isfinite(values.deviation(key))]


def against_theory(values: Values, keys: list[Key]) -> Agreement:
    """Set fitted numbers against their predictions."""
    return Agreement([values[key] - values.expected(key) for key in keys])


def starts_at_zero(keys: list[Key]) -> list[Key]:
    """Keep the keys whose law has a density that vanishes at the least weight."""
    return [key for key in keys if key.point.law.density(key.point.law.span[0]) == 0]


def bound(values: Values, keys: list[Key]) -> float:
    """Return the largest size that any of the numbers can have, within two errors."""
    return max(abs(values[key].value) + 2 * values[key].error for key in keys)


def upsilon_table(values: Values, keys: list[Key]) -> TextTable:
    """A row for each law, and a column for each z. A prediction that is not zero gets a row too."""
    records: dict[tuple[str, str, str], dict[str, str]] = {}
    for key in keys:
        point, predicted = key.point, values.expected(key)
        found = {"fitted": cells.sampled(values[key])}
        found |= {"predicted": cells.exact(predicted, 4)} if predicted.value else {}
        for source, cell in found.items():
            names = {"Problem": point.problem.title, "Law": point.law.name, r"$\upsilon_z$": source}
            row = records.setdefault((point.problem.name, point.law.name, source), names)
            row[f"$z = {point.z}$"] = cell
    return TextTable.of("", "", records.values())


def published_fit_answers(results: Results) -> Iterator[str]:
    """Set the paper's fractional fits against the exact sums and against ours."""
    published = published_table("Table 1")
    for key in pick(
        published.keys() & results.values, quantity=COEFFICIENTS[1], problem=FRACTIONAL
    ):
        ours, paper = results.values[key], published[key]
        from_sum = paper.value - results.values[key.of("cycle_sum").by(EXACT)]
        yield (
            f"At $z = {key.point.z}$ the paper's $a$ is {paper.text}, which is "
            f"{abs(from_sum.sigmas):.0f} of its errors from the cycle sum. Ours is "
            f"{cells.sampled(ours)}."
        ) + _short_series(results, key)


def _short_series(results: Results, key: Key) -> str:
    """What the paper's form makes of our data, on the most sizes that do not reject it."""
    series = {name: key.columns()[name] for name in ("problem", "law", "ensemble", "method")}
    fits = select(results.table("fits"), powers="1 2", alternating_powers="", **series)
    fits = fits[fits["penalty"].isna()]
    for fit in rows(fits[fits["p_value"] >= MIN_P_VALUE].nsmallest(1, "min_size")):
        found = cells.sampled(Value(fit.coefficient_1, fit.coefficient_1_error))
        return (
            rf" On our data the short series passes the $\chi^2$ test only from "
            f"$N = {fit.min_size:.0f}$ on, and then gives {found}."
        )
    return ""


class ConstantAnswer(NamedTuple):
    """C from all gaps, how the single gaps agree on it, and the range of b among them."""

    value: Value
    verdict: str
    chi2: float
    dof: int
    slopes: list[float]


def constant_answer(results: Results) -> ConstantAnswer | None:
    """Return None if the study has too few gaps."""
    if not (found := measure_constant(results)).each:
        return None
    scatter = found.scatter
    fitted = (
        results.values[k.of(COEFFICIENTS[1.5]).by(CYCLES)] for k in gap_keys(results.measured)
    )
    verdict = "Yes" if scatter.p_value >= MIN_P_VALUE else "No"
    slopes = sorted(b.value for b in fitted if b.known)
    return ConstantAnswer(found.value, verdict, scatter.chi2, scatter.dof, slopes)


def cutoff_ratios(results: Results) -> dict[str, dict[float, Value]]:
    """The counted half-occupied cycles over those that the cut-off exp(−x²/4) would leave.

    They are given by range of x, then by N. N = ∞ is a straight line in 1/√N through the others.
    """
    table = select(results.table("half_cycles"), problem=FRACTIONAL.name)
    guess = table["exact"] * np.exp(-(table["x"] ** 2) / 4)
    table, ratios = table.assign(guess=guess, variance=table["error"] ** 2), {}
    for low, high in _X_RANGES:
        own = table[table["x"].between(low, high, "right")]
        sums = rows(own.groupby("n", as_index=False)[["value", "variance", "guess"]].sum())
        found = {
            row.n: Value(row.value, row.variance**0.5) * (1 / row.guess)
            for row in sums
            if row.variance
        }
        if len(found) > 2:
            found[math.inf] = Value.of(fit_powers(series_of(found), (0, 0.5)).estimate(0))
            ratios[rf"${low} < x \le {high}$"] = found
    return ratios


def cutoff_table(ratios: dict[str, dict[float, Value]]) -> TextTable:
    """Lay out `cutoff_ratios`, with a row for each N."""
    records = (
        {cells.N: cells.degree(n)} | {name: str(own.get(n, "")) for name, own in ratios.items()}
        for n in sorted({n for own in ratios.values() for n in own})
    )
    return TextTable.of("", "", records)


def against_guess(ratios: dict[str, dict[float, Value]]) -> Agreement:
    """Set the `cutoff_ratios` at N = ∞ against 1."""
    return Agreement([own[math.inf] - Value(1.0, 0.0) for own in ratios.values()])
