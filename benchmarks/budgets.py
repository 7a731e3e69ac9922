"""The default study's ten series under two master seeds, planned in four ways.

The errors are those of the fitted 1/N coefficient, as geometric means over the twenty fits.
One fit's error scatters widely. So "redrawn" repeats each fit on 30 made-up series with the
measured error bars. The last column is the plain mean of those repeats for matching at z = 3, as
the gap plus the fractional cost.
"""

import math
import time
from collections.abc import Iterator
from statistics import fmean, geometric_mean
from typing import NamedTuple

import numpy as np
from clock import Row
from rrgmatch.analysis.exact import exact_value
from rrgmatch.analysis.keys import Key
from rrgmatch.fitting.design import ErrorForecast, typical_terms
from rrgmatch.fitting.least_squares import Series
from rrgmatch.fitting.rule import Form, fit_by_rule
from rrgmatch.model.point import Point
from rrgmatch.model.tally import Tally
from rrgmatch.model.value import Value
from rrgmatch.study.config.resolve import Config, preset_counts, resolve_config
from rrgmatch.study.plan.allocation import by_series, cpu_hours, expected_errors
from rrgmatch.study.plan.grid import plan_shards

SEEDS = (1, 2)
PLANS: dict[str, Config] = {
    "default": {},
    "counts": preset_counts("quick"),
    "cpu_hours": {"cpu_hours": 0.035},  # as much as the counts take
    "target_error": {"target_error": {"mp": 0.12, "gap": 0.06, "default": 0.012}},
}


class Outcome(NamedTuple):
    """One series, sampled and fitted."""

    limit: Point
    found: Value
    redrawn: list[float]
    forecast: ErrorForecast
    seconds: float
    planned_seconds: float


def outcomes(settings: Config, seed: int) -> Iterator[Outcome]:
    """Sample and fit each series."""
    config = resolve_config({"finite_size": settings, "seed": seed})
    for limit, shards in by_series(plan_shards(config)).items():
        start, tallies = time.process_time(), dict[int, list[Tally]]()
        for shard in shards:
            tallies.setdefault(shard.task.point.n, []).append(shard.draw(1))
        seconds = time.process_time() - start
        costs = [sum(own[1:], own[0]).estimate("cost") for own in tallies.values()]
        values, errors = np.transpose([(one.value, one.error) for one in costs])
        sizes, rng = np.array(list(tallies), dtype=float), np.random.default_rng(seed)
        made_up = (rng.normal(typical_terms(limit.problem, sizes), errors) for _ in range(30))
        form, order = Form.of(limit.problem, fixed=(0,)), config["fit"]["order"]
        found, *others = (
            fit_by_rule(Series(sizes, data, errors), form, order).coefficient(1)
            for data in (values - exact_value(Key("cost", limit)).value, *made_up)
        )
        if found.known:  # about one series in a hundred fails the χ² test by chance
            redrawn = [one.error for one in others if one.known]
            forecast = expected_errors(shards, config["fit"])
            yield Outcome(limit, found, redrawn, forecast, seconds, 3600 * cpu_hours(shards))


def rows() -> list[Row]:
    """Return one row per plan."""
    table: list[Row] = []
    for name, settings in PLANS.items():
        found = [one for seed in SEEDS for one in outcomes(settings, seed)]
        totals = [one.found.error / one.forecast.total for one in found]
        statistical = (one.found.statistical / one.forecast.statistical for one in found)
        redrawn = (geometric_mean(o.redrawn) * o.seconds**0.5 for o in found)
        parts = (
            fmean(
                x for o in found if o.limit == Point.of(part, "exponential", 3) for x in o.redrawn
            )
            for part in ("gap", "fmp")
        )
        table.append(
            {
                "plan": name,
                "fits": len(found),
                "error × √seconds": geometric_mean(o.found.error * o.seconds**0.5 for o in found),
                "the same, redrawn": geometric_mean(redrawn),
                "time/planned": geometric_mean(o.seconds / o.planned_seconds for o in found),
                "statistical/forecast": geometric_mean(statistical),
                "total/forecast": geometric_mean(totals),
                "totals within 1.5×": sum(1 / 1.5 <= ratio <= 1.5 for ratio in totals),
                "matching, z = 3": math.hypot(*parts),
            }
        )
    return table
