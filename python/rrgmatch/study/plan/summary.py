"""What a study will cost and which error bars it will reach, forecast from its plan."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from tabulate import tabulate

from rrgmatch.model.problems import FRACTIONAL, GAP
from rrgmatch.study.config.resolve import Config
from rrgmatch.study.parts import PARTS
from rrgmatch.study.plan.allocation import by_series, cpu_hours, expected_errors
from rrgmatch.study.plan.jobs import JOB_START_SECONDS, RETRIES, Job, check_time_limit, pack_jobs
from rrgmatch.study.plan.tasks import Shard

BLOCK_BYTES = 4096


def duration(seconds: float) -> str:
    """Return a time in the unit that suits it.

    Examples
    --------
    >>> duration(42), duration(600), duration(1e6)
    ('42 s', '10 min', '277.8 h')
    """
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:,.1f} h"


_COLUMNS: dict[str, tuple[Callable[[Iterable[float]], float], Callable[[float], str], float]] = {
    "points": (sum, "{:,}".format, 0),
    "shards": (sum, "{:,}".format, 0),
    "jobs": (sum, "{:,}".format, 7),
    "CPU hours": (sum, "{:,.3f}".format, 1 / 60),
    "longest job": (max, duration, 30),
    "peak memory": (max, "{:,} MB".format, 500),
    "disk": (sum, "{:,.1f} MB".format, 9),
}
"""How each cost is totalled and written, and what the steps after the sampling take of it.

Those steps, from the merge to the report, were measured on the quick preset.
"""


def describe_plan(config: Config, shards: Sequence[Shard]) -> str:
    """Return the cost of each part, what the jobs ask of SLURM, and the errors of the fits."""
    jobs = pack_jobs(shards, **config["jobs"])
    text = f"{_cost_table(jobs)}\n{_requests(jobs, shards)}"
    return f"{text}\n\n{_error_table(shards, config)}" if config["finite_size"] else text


def describe_work(shards: Sequence[Shard], missing: Sequence[Shard]) -> str:
    """Return one line on what is left to compute."""
    if not missing:
        return f"all {len(shards):,} shards are there"
    time = duration(3600 * cpu_hours(missing))
    return f"{len(missing):,} of {len(shards):,} shards to compute, {time} of CPU time"


def _costs(jobs: Sequence[Job]) -> dict[str, float]:
    """On disk, each point has a folder, each shard a file, and each job its logs."""
    shards = [shard for job in jobs for shard in job.shards]
    points = len({shard.task.point for shard in shards})
    return {
        "points": points,
        "shards": len(shards),
        "jobs": len(jobs),
        "CPU hours": cpu_hours(shards) + len(jobs) * JOB_START_SECONDS / 3600,
        "longest job": max(job.cpu_seconds / job.threads for job in jobs),
        "peak memory": max(job.mem_mb() for job in jobs),
        "disk": BLOCK_BYTES * (points + len(shards) + 3 * len(jobs)) / 1e6,
    }


def _cost_table(jobs: Sequence[Job]) -> str:
    by_part = {name: [job for job in jobs if job.part.name == name] for name in PARTS}
    rows = {name: _costs(own) for name, own in by_part.items() if own}
    rows["outputs"] = outputs = {key: cost for key, (_, _, cost) in _COLUMNS.items()}
    total = {key: add(row[key] for row in rows.values()) for key, (add, _, _) in _COLUMNS.items()}
    cells = [
        [name, *(write(row[key]) for key, (_, write, _) in _COLUMNS.items())]
        for name, row in (rows | {"total": total}).items()
    ]
    sampling = max(3600 * (total["CPU hours"] - outputs["CPU hours"]) / 2, total["longest job"])
    wall = duration(sampling + 3600 * outputs["CPU hours"])
    return f"{_table(cells, ['part'], [*_COLUMNS])}\n\nAbout {wall} on two cores."


def _requests(jobs: Sequence[Job], shards: Sequence[Shard]) -> str:
    """Return the longest time that the jobs ask of SLURM, and what may not fit under the cap."""
    first, last = (max(job.runtime(attempt) for job in jobs) for attempt in (1, 1 + RETRIES))
    text = f"On SLURM, the longest time request is {first} min, and {last} min on the last retry."
    if not (cap := jobs[0].max_minutes):
        return f"{text} jobs.max_minutes caps both."
    try:
        warning = check_time_limit(shards, jobs[0].threads, cap, "jobs.max_minutes")
    except ValueError as error:
        warning = str(error)
    return f"{text}\n{warning}".rstrip()


def _error_table(shards: Sequence[Shard], config: Config) -> str:
    """Return a table with a row for each series, and for matching as gap plus fractional."""
    series = by_series(shards)
    errors = {limit: expected_errors(own, config["fit"]) for limit, own in series.items()}
    rows = [(at.problem.name, at, f"{cpu_hours(series[at]):.3g}", [*errors[at]]) for at in series]
    for at, gap in errors.items():
        if at.problem == GAP and (rest := errors.get(replace(at, problem=FRACTIONAL))):
            rows.append(("gap + fmp", at, "", [*map(math.hypot, gap, rest)]))
    cells = [
        [name, at.law.name, at.setting.removeprefix("z = "), hours, *(f"{e:.1e}" for e in both)]
        for name, at, hours, both in rows
    ]
    numbers = ["z", "CPU hours", "statistical error", "total error"]
    text = "Typical errors of the fitted 1/N coefficient:\n\n"
    text += _table(cells, ["problem", "law"], numbers)
    asked = config["finite_size"].get("cpu_hours")
    spent = cpu_hours({s.task.point: s for own in series.values() for s in reversed(own)}.values())
    if isinstance(asked, int | float) and spent > asked:
        text += f"\n\ncpu_hours is too small: one short shard at each size takes {spent:.2g} hours."
    return text


def _table(cells: list[list[str]], names: list[str], numbers: list[str]) -> str:
    """The headers are those of the columns of `names`, and then of `numbers`."""
    alignment = ["left"] * len(names) + ["right"] * len(numbers)
    return tabulate(cells, names + numbers, disable_numparse=True, colalign=alignment)
