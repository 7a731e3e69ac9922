"""From a config to its shards."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from rrgmatch.model.ensembles import get_ensemble
from rrgmatch.model.point import Point
from rrgmatch.model.problems import get_problem
from rrgmatch.study.config.cases import NO_PENALTY, Coordinates, effort_at, find_case
from rrgmatch.study.config.numbers import PER_SERIES
from rrgmatch.study.config.resolve import BUDGET_KEYS, Config
from rrgmatch.study.config.schema import ConfigError, blame
from rrgmatch.study.parts import PARTS, Part
from rrgmatch.study.plan.allocation import TaskSeries, by_series
from rrgmatch.study.plan.checks import check_problems, check_series, check_task
from rrgmatch.study.plan.history import (
    Plan,
    finished_config,
    merged_shards,
    read_plans,
    write_plans,
)
from rrgmatch.study.plan.spending import Allowance, plan_of, spend
from rrgmatch.study.plan.tasks import MAX_SHARDS, Shard, Task
from rrgmatch.study.shards.inventory import stored_shards

_COORDINATES = {"lengths": "length", "sizes": "n", "size": "n"}
"""The field of a Point that a config key sets, where their names differ."""


def plan_shards(config: Config, out: Path | None = None) -> list[Shard]:
    """Return every shard of a study, by task and then by replica, or raise a ConfigError.

    A budget builds on what the output folder `out` holds. Without one it starts from nothing.
    """
    check_problems(config)
    shards: list[Shard] = []
    for part in (PARTS[name] for name in PARTS if config[name]):
        key = next(key for key in ("seeds", *BUDGET_KEYS) if key in config[part.name])
        found = _counted(config, part)
        check_series(found, config["fit"]["min_size"])
        plans = _earlier_plans(out) if out and key != "seeds" else []
        with blame(f"{part.name}.{key}"):
            if key == "seeds":
                every = (
                    task.shard(config["seed"], k) for task in found for k in range(found[task])
                )
                shards += islice(every, MAX_SHARDS + 1)
            elif found:
                chosen = spend(_allowances(config, found), plans, stored_shards(out) if out else ())
                place = {task.point: k for k, task in enumerate(found)}
                shards += sorted(
                    chosen, key=lambda s: (place[s.task.point], s.task.effort, s.replica)
                )
            if len(shards) > MAX_SHARDS:
                raise ValueError(f"a study holds at most {MAX_SHARDS:,} shards (points × seeds)")
    if not shards:
        raise ConfigError(f"{', '.join(PARTS)}: every part is switched off or has no points")
    return shards


def plan_tasks(config: Config) -> dict[Task, int]:
    """Return every task of a new study with its number of seeds, or raise a ConfigError."""
    return Counter(shard.task for shard in plan_shards(config))


def keep_plan(config: Config, out: Path, shards: Iterable[Shard]) -> None:
    """Write down the shards that a config's budget came to, after the folder's earlier plans."""
    plans, allowances = _earlier_plans(out), _allowances(config, _budgeted(config))
    if plans := plans + ([plan_of(allowances, shards)] if allowances else []):
        write_plans(out, plans)


def _earlier_plans(out: Path) -> list[Plan]:
    """Return a folder's plans. Where none is written down, its finished study stands for one."""
    if (plans := read_plans(out)) or not (config := finished_config(out)):
        return plans
    if not (points := _budgeted(config)):
        return []
    shards = (*merged_shards(out, points, config["seed"]), *stored_shards(out))
    return [plan_of(_allowances(config, points), shards)]


def _budgeted(config: Config) -> list[Task]:
    """Return a task for each point that is under a budget."""
    parts = (PARTS[name] for name in PARTS if config[name] and "seeds" not in config[name])
    return [task for part in parts for task in _counted(config, part)]


def _counted(config: Config, part: Part) -> dict[Task, int]:
    """Return a task for each point of a part, with its seeds. A budget sets these later."""
    sampler, section, tasks = part.sampler, config[part.name], {}
    least: Config = {"method": sampler.estimator, sampler.effort_key: sampler.least_effort}
    least["seeds"] = 1
    for where in _grid(config, part):
        point = Point.of(**where)
        estimator, effort, seeds = (
            _setting(config, part, key, where) if key in section else least[key] for key in least
        )
        task = Task(point, estimator, effort_at(effort, point.n, sampler.least_effort), part)
        check_task(task, section)
        tasks[task] = seeds
        if len(tasks) > MAX_SHARDS:
            break
    return tasks


def _allowances(config: Config, points: Iterable[Task]) -> list[Allowance]:
    """Return what the budget grants to each series. A total goes to all the series of one case."""
    groups: dict[tuple[str, float, object], dict[Point, TaskSeries]] = {}
    for limit, series in by_series(points).items():
        part = series[0].part
        key = next(key for key in BUDGET_KEYS if key in config[part.name])
        where = {"problem": limit.problem.name, "law": limit.law.name, "z": limit.ensemble}
        where["penalty"] = limit.problem.penalty
        conditions, amount = _case(config, part, key, where)
        shared = key == "cpu_hours" and not isinstance(amount, str)
        group = (key, float(str(amount).removesuffix(PER_SERIES)), conditions if shared else limit)
        groups.setdefault(group, {})[limit] = series
    return [
        Allowance(key, amount / len(series), series, config["seed"], config["fit"])
        for (key, amount, _), series in groups.items()
    ]


def _case(config: Config, part: Part, key: str, where: Coordinates) -> tuple[tuple[str, ...], Any]:
    shown = {name: value for name, value in where.items() if value is not None}
    if "z" in where:  # a condition may name the ensemble, or compare its mean degree
        ensemble = get_ensemble(where["z"])
        shown["z"], where = ensemble.label, {**where, "z": ensemble.z, "ensemble": ensemble.name}
    with blame(f"{part.name}.{key} at {', '.join(f'{k}={v}' for k, v in shown.items())}"):
        return find_case(config[part.name].get(key, NO_PENALTY), where)  # no other may be absent


def _setting(config: Config, part: Part, key: str, where: Coordinates) -> Any:
    return _case(config, part, key, where)[1]


def _grid(config: Config, part: Part) -> Iterator[Coordinates]:
    def extend(where: Coordinates, axes: tuple[str, ...]) -> Iterator[Coordinates]:
        if axes:
            values = _setting(config, part, axes[0], where)
            for value in values if isinstance(values, list) else [values]:
                fixed = {_COORDINATES.get(axes[0], axes[0]): None if value == NO_PENALTY else value}
                yield from extend({**where, **fixed}, axes[1:])
        elif part.complete:
            z = get_problem(where["problem"], or_gap=True).complete_degree(where["n"])
            yield {**where, "z": z}
        else:
            yield where

    for law in config["law"]:
        for problem in config[part.name]["problems"]:
            yield from extend({"problem": problem, "law": law}, part.axes)
