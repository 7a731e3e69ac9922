"""The error bars that a study's finite-size fits will have, forecast from its plan."""

import math
from collections.abc import Iterable
from dataclasses import replace

from tabulate import tabulate

from rrgmatch.fitting.design import ErrorForecast
from rrgmatch.model.point import Point
from rrgmatch.model.problems import FRACTIONAL, GAP
from rrgmatch.study.config.resolve import Config
from rrgmatch.study.plan.allocation import cpu_hours, expected_errors
from rrgmatch.study.plan.tasks import Shard


def planned_series(shards: Iterable[Shard]) -> dict[Point, list[Shard]]:
    """Return the shards of each series of `finite_size`."""
    series: dict[Point, list[Shard]] = {}
    for shard in shards:
        if shard.task.part.name == "finite_size":
            series.setdefault(shard.task.part.limit(shard.task.point), []).append(shard)
    return series


def error_table(shards: Iterable[Shard], config: Config) -> str:
    """Return a table with a row for each series, and for matching as gap plus fractional."""
    series = planned_series(shards)
    errors = {limit: expected_errors(own, config["fit"]) for limit, own in series.items()}
    rows = [
        [limit.problem.name, *_cells(limit, f"{cpu_hours(own):.3g}", errors[limit])]
        for limit, own in series.items()
    ]
    for limit, gap in errors.items():
        if limit.problem == GAP and (rest := errors.get(replace(limit, problem=FRACTIONAL))):
            rows.append(
                ["gap + fmp", *_cells(limit, "", ErrorForecast(*map(math.hypot, gap, rest)))]
            )
    table = tabulate(
        rows,
        ["problem", "law", "z", "CPU hours", "statistical error", "total error"],
        disable_numparse=True,
        colalign=["left"] * 2 + ["right"] * 4,
    )
    asked = config["finite_size"].get("cpu_hours")
    first = {shard.task.point: shard for own in series.values() for shard in reversed(own)}
    spent = cpu_hours(first.values())
    too_few = isinstance(asked, int | float) and spent > asked
    warning = f"\n\ncpu_hours is too small: one short shard at each size takes {spent:.2g} hours."
    return f"Typical errors of the fitted 1/N coefficient:\n\n{table}{warning * too_few}"


def _cells(limit: Point, hours: str, errors: ErrorForecast) -> list[str]:
    graphs = limit.setting.removeprefix("z = ")
    return [limit.law.name, graphs, hours, *(f"{error:.1e}" for error in errors)]
