"""From a config to its tasks."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from rrgmatch.model.ensembles import get_ensemble
from rrgmatch.model.point import Point
from rrgmatch.model.problems import get_problem
from rrgmatch.study.config.cases import NO_PENALTY, Coordinates, effort_at, find_case
from rrgmatch.study.config.numbers import PER_SERIES
from rrgmatch.study.config.resolve import BUDGET_KEYS, Config
from rrgmatch.study.config.schema import ConfigError, blame
from rrgmatch.study.parts import PARTS, Part
from rrgmatch.study.plan.allocation import TaskSeries, by_series, reaching_error, within_hours
from rrgmatch.study.plan.checks import check_problems, check_series, check_task
from rrgmatch.study.plan.tasks import MAX_SHARDS, Shard, Task

_COORDINATES = {"lengths": "length", "sizes": "n", "size": "n"}
"""The field of a Point that a config key sets, where their names differ."""


def plan_tasks(config: Config) -> dict[Task, int]:
    """Return every task of a study with its number of seeds, or raise a ConfigError."""
    check_problems(config)
    tasks: dict[Task, int] = {}
    for part in (PARTS[name] for name in PARTS if config[name]):
        key = next(key for key in ("seeds", *BUDGET_KEYS) if key in config[part.name])
        found = _counted(config, part)
        check_series(found, config["fit"]["min_size"])
        with blame(f"{part.name}.{key}"):
            tasks |= found if key == "seeds" else _budgeted(config, part, key, found)
            if sum(tasks.values()) > MAX_SHARDS:
                raise ValueError(f"a study holds at most {MAX_SHARDS:,} shards (points × seeds)")
    if not tasks:
        raise ConfigError(f"{', '.join(PARTS)}: every part is switched off or has no points")
    return tasks


def plan_shards(config: Config) -> list[Shard]:
    """Return every shard of a study, by task and then by replica."""
    return [
        task.shard(config["seed"], replica)
        for task, seeds in plan_tasks(config).items()
        for replica in range(seeds)
    ]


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


def _budgeted(config: Config, part: Part, key: str, points: Iterable[Task]) -> dict[Task, int]:
    """Turn the budget under `key` into shards. A total goes to all the series of one case."""
    chosen: Counter[Task] = Counter()
    totals: dict[tuple[tuple[str, ...], float], list[TaskSeries]] = {}
    for limit, series in by_series(points).items():
        where = {"problem": limit.problem.name, "law": limit.law.name, "z": limit.ensemble}
        where["penalty"] = limit.problem.penalty
        conditions, amount = _case(config, part, key, where)
        if key == "target_error":
            chosen.update(reaching_error(series, amount, config["fit"]))
        elif isinstance(amount, str):
            chosen.update(within_hours([series], float(amount.removesuffix(PER_SERIES))))
        else:
            totals.setdefault((conditions, amount), []).append(series)
    for (_, hours), sharing in totals.items():
        chosen.update(within_hours(sharing, hours))
    place = {task.point: k for k, task in enumerate(points)}
    return {t: chosen[t] for t in sorted(chosen, key=lambda t: (place[t.point], t.effort))}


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
