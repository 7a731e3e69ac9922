"""Which fits are made to each series of sizes, and which one is quoted."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rrgmatch.analysis.keys import (
    ALTERNATING,
    COEFFICIENTS,
    EXACT,
    PREDICTED,
    STEADY,
    Key,
    Values,
    pick,
)
from rrgmatch.analysis.results import Contents, Results
from rrgmatch.fitting.least_squares import Powers, Series
from rrgmatch.fitting.rule import Extrapolation, Form, fit_by_rule, fit_few_sizes
from rrgmatch.model.observables import OBSERVABLES
from rrgmatch.model.problems import FRACTIONAL, GAP, MATCHING
from rrgmatch.model.value import Value
from rrgmatch.study.parts import OPTIMA, POPULATION, SIZES, SWAPS

FREE, CAVITY, CYCLES = "free", "cavity", "cycles"
HALF_POWER, HALF_POWER_CYCLES = "half_power", "half_power_cycles"
VARIANTS: dict[str, Powers] = {
    FREE: (),
    CAVITY: (0,),
    CYCLES: (0, 1),
    HALF_POWER: (0,),
    HALF_POWER_CYCLES: (0, 1),
}
"""The ways to fit a series, each with the powers of 1/N whose terms it takes from the theory."""
TESTS_HALF_POWER = (HALF_POWER, HALF_POWER_CYCLES)
THROUGH_GAP = {CAVITY: "gap_plus_fmp", CYCLES: "gap_plus_fmp_cycles"}
"""What a variant is called when its fits to the gap and to fmp are added up to give matching's."""
FEW_SIZES = (SWAPS, OPTIMA)
"""These kinds of sampling have too few sizes for the fit rule."""


@dataclass(frozen=True)
class FittedSeries:
    """The fits to one series by one of the `VARIANTS`, which the key's source names."""

    key: Key
    leading: Powers
    fixed: dict[float, float]
    result: Extrapolation


def fitted_keys(contents: Contents, *sources: str) -> list[Key]:
    """Return the series that are extrapolated in N. The bins of a histogram are not."""
    return [key for key in pick(contents, source=sources) if not OBSERVABLES[key.quantity].axis]


def series_of(sizes: dict[int, Value]) -> Series:
    """Return the estimates that a fit can weight. A few samples of the gap can all be zero."""
    usable = [(n, v.value, v.error) for n, v in sizes.items() if 0 < v.error < math.inf]
    return Series.of(*np.reshape(usable, (-1, 3)).T)


def fit_series(results: Results, theory: Values, key: Key) -> FittedSeries:
    """Extrapolate a series in N, in the way that the key's source names.

    `fit.min_size` does not bind complete graphs, which can only be sampled at small sizes.
    """
    if key.source in FEW_SIZES:
        halves = key.source == OPTIMA and key.point.problem.half_powers
        return FittedSeries(key, (0,), {}, fit_few_sizes(series_of(results.measured[key]), halves))
    settings, series = results.config["fit"], series_of(results.measured[key.by(SIZES)])
    known = {p: theory.expected(key.of(COEFFICIENTS[p])) for p in VARIANTS[key.source]}
    fixed = {power: value.value for power, value in known.items()}
    kept = series.from_size(settings["min_size"] if math.isfinite(key.point.z) else 0)
    form = Form.of(key.point.problem, fixed, half_power=key.source in TESTS_HALF_POWER)
    for value in known.values():
        if not value.known:
            return FittedSeries(key, form.leading, {}, Extrapolation((), refusal=value.note))
    result = fit_by_rule(kept.without(fixed), form, settings["order"])
    return FittedSeries(key, form.leading, fixed, result)


def fit_costs(results: Results, theory: Values) -> list[FittedSeries]:
    """Fit every variant that makes sense to every series of costs."""
    return [
        fit_series(results, theory, key.by(variant))
        for key in pick(results.measured, source=SIZES)
        for variant in _variants(key, theory)
    ]


def _variants(key: Key, theory: Values) -> Iterator[str]:
    if key.point.z == math.inf:  # if the theory has no limit here, the cost may well have none
        yield CAVITY
        return
    for variant, fixed in VARIANTS.items():
        needless = variant in TESTS_HALF_POWER and key.point.problem.half_powers
        if not needless and all(theory.expected(key.of(COEFFICIENTS[p])).known for p in fixed):
            yield variant


def sampled_values(results: Results, theory: Values, fitted: list[FittedSeries]) -> Values:
    """Collect every number at N = ∞ that the estimates give."""
    values = Values()
    for one in fitted:
        values |= {one.key.of(COEFFICIENTS[p]): one.result.coefficient(p) for p in one.leading}
        values |= _by_parity(one, theory)
    for key in pick(values, source=tuple(THROUGH_GAP)):
        if not (key.point.problem.difference and key.quantity in COEFFICIENTS.values()):
            continue
        # The two are sampled independently, and the fractional cost has no N^(-3/2) term.
        matching = key.at(problem=MATCHING).by(THROUGH_GAP[key.source])
        if key.quantity == COEFFICIENTS[1.5]:
            values[matching] = values[key]
        elif key.at(problem=FRACTIONAL) in values:
            values[matching] = values[key] + values[key.at(problem=FRACTIONAL)]
    for key in pick(values, quantity=COEFFICIENTS[1], source=(CAVITY, THROUGH_GAP[CAVITY])):
        values[key.of("upsilon")] = values[key] - theory[key.of("cycle_sum").by(EXACT)]
    for key in (
        *pick(results.measured, source=POPULATION),
        *fitted_keys(results.measured, *FEW_SIZES),
    ):
        sizes = results.measured[key]
        # A bipartite graph's odd cycle terms are exactly zero, and have no errors to fit with.
        if key.source == POPULATION or not any(value.error for value in sizes.values()):
            values[key] = sizes[max(sizes)]
        else:
            values[key] = fit_series(results, theory, key).result.coefficient(0)
    return values


def _by_parity(fitted: FittedSeries, theory: Values) -> dict[Key, Value]:
    """Return the two parts of the 1/N² term. With odd sizes alone, its prediction changes sign."""
    key, result = fitted.key.of(COEFFICIENTS[2]), fitted.result
    if result.odd_only:
        found = {key: result.coefficient(2), key.by(PREDICTED): -theory[key.by(PREDICTED)]}
        return {k: replace(one, note="for odd N") for k, one in found.items() if one.known}
    found = {key.of(ALTERNATING): result.alternating, key.of(STEADY): result.steady}
    return {k: one for k, one in found.items() if one.known}


def quoted(values: Values, key: Key) -> Key:
    """Return the key of the fit to quote for a coefficient.

    For matching it is the gap's fit plus the fractional one, which is far quieter than its own.
    """
    if values[through_gap := key.by(THROUGH_GAP[CAVITY])].known:
        return through_gap
    sources = (CAVITY, FREE, through_gap.source)
    return next((key.by(source) for source in sources if key.by(source) in values), key.by(CAVITY))


def quoted_fits(results: Results, key: Key) -> list[FittedSeries]:
    """Return the fits that add up to the quoted one, for a key of `results.measured`."""
    if key.source == SIZES:
        key = key.by(quoted(results.values, key.of(COEFFICIENTS[1])).source)
    keys = [key]
    if key.source == THROUGH_GAP[CAVITY]:
        keys = [key.by(CAVITY).at(problem=problem) for problem in (GAP, FRACTIONAL)]
    return [fit_series(results, results.values, one) for one in keys]
