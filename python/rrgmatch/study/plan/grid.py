"""From a config to its tasks."""

from collections.abc import Iterator
from typing import Any

from rrgmatch.model.problems import PROBLEMS
from rrgmatch.study.config.cases import Point, effort_at, select_case
from rrgmatch.study.config.resolve import Config
from rrgmatch.study.config.schema import ConfigError, blame
from rrgmatch.study.plan.checks import check_names, check_series, check_task
from rrgmatch.study.plan.samplers import sampler_of
from rrgmatch.study.plan.tasks import PARTS, Shard, Task

MAX_SHARDS = 200_000

_AXES = {"z": "z", "lengths": "length", "sizes": "n", "size": "n"}
_METHODS = {"population": "population", "cycles": "population", "swaps": "swaps"}


def plan_tasks(config: Config) -> dict[Task, int]:
    """Return every task of a study with its number of seeds, or raise a ConfigError."""
    check_names(config)
    tasks: dict[Task, int] = {}
    shards = 0
    for part in filter(config.get, PARTS):
        for point in _points(config, part):
            task = _task(config, part, point)
            check_task(task, config[part])
            tasks[task] = _setting(config, part, "seeds", point)
            if (shards := shards + tasks[task]) > MAX_SHARDS:
                raise ConfigError(
                    f"{part}.seeds: a study holds at most {MAX_SHARDS:,} shards (points × seeds)"
                )
    if not tasks:
        raise ConfigError(f"{', '.join(PARTS)}: every part is switched off or has no points")
    check_series(tasks, config["fit"])
    return tasks


def plan_shards(config: Config) -> list[Shard]:
    """Return every shard of a study, by task and then by replica."""
    return [
        task.shard(config["seed"], replica)
        for task, seeds in plan_tasks(config).items()
        for replica in range(seeds)
    ]


def _setting(config: Config, part: str, key: str, point: Point) -> Any:
    with blame(f"{part}.{key} at {', '.join(f'{k}={v}' for k, v in point.items())}"):
        return select_case(config[part][key], point)


def _points(config: Config, part: str) -> Iterator[Point]:
    def extend(point: Point, keys: list[str]) -> Iterator[Point]:
        if not keys:
            yield point
            return
        values = _setting(config, part, keys[0], point)
        for value in values if isinstance(values, list) else [values]:
            yield from extend({**point, _AXES[keys[0]]: value}, keys[1:])

    axes = [key for key in _AXES if key in config[part]]
    for law in config["law"]:
        for problem in config[part]["problems"]:
            yield from extend({"problem": problem, "law": law}, axes)


def _task(config: Config, part: str, point: Point) -> Task:
    problem, n = str(point["problem"]), int(point["n"])
    if part == "complete":
        bipartite = problem in PROBLEMS and PROBLEMS[problem].bipartite
        point = {**point, "z": n // 2 if bipartite else n - 1}
    effort = _setting(config, part, "sweeps" if "sweeps" in config[part] else "samples", point)
    return Task(
        part=part,
        problem=problem,
        law=str(point["law"]),
        z=int(point["z"]),
        n=n,
        length=int(point.get("length", 0)),
        method=_METHODS.get(part) or _setting(config, part, "method", point),
        effort=effort_at(effort, n, sampler_of(part).least_effort),
    )
