"""From a config to its shards, with the checks that the schema cannot make."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from rrgmatch.fitting.rule import Form
from rrgmatch.model.point import Point
from rrgmatch.model.problems import PROBLEMS, PROBLEMS_AND_GAP
from rrgmatch.study.config.cases import Case, Coordinates, find_case, nearest
from rrgmatch.study.config.resolve import BUDGET_KEYS, Config, resolve_config
from rrgmatch.study.config.schema import ConfigError, blame
from rrgmatch.study.config.values import NO_PENALTY, effort_at
from rrgmatch.study.parts import PARTS, SIZES, SWAPS, Part
from rrgmatch.study.plan.spending import Budget, Plan, read_plans, write_plans
from rrgmatch.study.plan.tasks import MAX_SHARDS, Shard, Task
from rrgmatch.study.shards.files import stored_shards
from rrgmatch.study.shards.records import UNREADABLE

_COORDINATES = {"lengths": "length", "sizes": "n", "size": "n"}
"""The coordinate of a point that a config key sets, where their names differ."""


def plan_shards(config: Config, out: Path | None = None) -> list[Shard]:
    """Return every shard of a study, by task and then by replica, or raise a ConfigError.

    A budget builds on what the output folder `out` holds. Without one it starts from nothing.
    """
    shards: list[Shard] = []
    for part in (PARTS[name] for name in PARTS if config[name]):
        key, cases = _tasks(config, part)
        _check_sizes(part, cases, config["fit"]["min_size"])
        if key == "seeds":
            seeds = {task: count for task, (_, count) in cases.items()}
            every = (task.shard(config["seed"], k) for task in seeds for k in range(seeds[task]))
            shards += islice(every, MAX_SHARDS + 1)
        elif cases:
            plans, stored = (_earlier_plans(out), stored_shards(out)) if out else ([], ())
            with blame(f"{part.name}.{key}"):
                shards += Budget(config, key, cases).spend(plans, stored)
        if len(shards) > MAX_SHARDS:
            limit = f"a study holds at most {MAX_SHARDS:,} shards (points × seeds)"
            raise ConfigError(f"{part.name}.{key}: {limit}")
    if not shards:
        raise ConfigError(f"{', '.join(PARTS)}: every part is switched off or has no points")
    return shards


def keep_plan(config: Config, out: Path, shards: Iterable[Shard]) -> None:
    """Write down the shards that a config's budget came to, after the folder's earlier plans."""
    plans, budget = _earlier_plans(out), _budget(config)
    if plans := plans + ([budget.plan(shards)] if budget else []):
        write_plans(out, plans)


def _earlier_plans(out: Path) -> list[Plan]:
    """Return a folder's plans. Where none is written down, its finished study stands for one."""
    if plans := read_plans(out):
        return plans
    try:
        config = resolve_config(json.loads((out / "study.json").read_bytes())["config"])
    except UNREADABLE:
        return []
    budget = _budget(config)
    return [budget.plan([*budget.merged_shards(out), *stored_shards(out)])] if budget else []


def _budget(config: Config) -> Budget | None:
    if not config["finite_size"] or "seeds" in config["finite_size"]:
        return None
    key, cases = _tasks(config, PARTS["finite_size"])
    return Budget(config, key, cases) if cases else None


def _tasks(config: Config, part: Part) -> tuple[str, dict[Task, Case]]:
    """Return the key that says how much a part samples, and each task with its value of that key.

    The key is `seeds` or a budget. A budget is for all sizes at once, and sets the efforts later.
    """
    sampler, section, cases = part.sampler, config[part.name], {}
    key = next(key for key in ("seeds", *BUDGET_KEYS) if key in section)
    for where in _grid(config, part):
        point = Point.of(**{name: one for name, one in where.items() if one != NO_PENALTY})
        _, estimator = _case(config, part, "method", where, sampler.estimator)
        _, effort = _case(config, part, sampler.effort_key, where, sampler.least_effort)
        task = Task(point, estimator, effort_at(effort, point.n, sampler.least_effort), part)
        _check_task(task, section)
        series = {name: one for name, one in where.items() if name != "n"}
        cases[task] = _case(config, part, key, where if key == "seeds" else series)
        if len(cases) > MAX_SHARDS:
            break
    return key, cases


def _grid(config: Config, part: Part) -> Iterator[Coordinates]:
    """Yield a part's points. The values along each axis may depend on the axes before it."""

    def extend(where: Coordinates, axes: tuple[str, ...]) -> Iterator[Coordinates]:
        if axes:
            _, values = _case(config, part, axes[0], where, NO_PENALTY)  # no other may be absent
            for value in values if isinstance(values, list) else [values]:
                yield from extend({**where, _COORDINATES.get(axes[0], axes[0]): value}, axes[1:])
        elif part.complete:
            yield {**where, "z": known[where["problem"]].complete_degree(where["n"])}
        else:
            yield where

    known = PROBLEMS_AND_GAP if part.sampler.takes_gap else PROBLEMS
    for law in config["law"]:
        for problem in config[part.name]["problems"]:
            if problem not in known:
                advice = nearest(problem, known)
                raise ConfigError(f"{part.name}.problems: {problem!r} is unknown here; {advice}")
            yield from extend({"problem": problem, "law": law}, part.axes)


def _case(config: Config, part: Part, key: str, where: Coordinates, absent: Any = None) -> Case:
    """Look up a part's key at a point. `absent` stands in if the part has no such key."""
    shown = ", ".join(f"{name}={one}" for name, one in where.items() if one != NO_PENALTY)
    with blame(f"{part.name}.{key} at {shown}"):
        return find_case(config[part.name].get(key, absent), where)


def _check_task(task: Task, section: Config) -> None:
    """Refuse a task that its sampler refuses. That message starts with the argument at fault."""
    try:
        task.part.sampler.check(task)
    except ValueError as error:
        argument, point = str(error).split()[0], task.point
        if argument == "law":
            raise ConfigError(f"law: {str(error).removeprefix('law ')}") from None
        key = next((key for key in (argument, f"{argument}s") if key in section), "sizes")
        where = f"{point.problem.name} at {point.setting}, size {point.n:,}"
        raise ConfigError(f"{task.part.name}.{key}: {error} ({where})") from None


def _check_sizes(part: Part, tasks: Iterable[Task], min_size: int) -> None:
    """Refuse a series in N that is too short for even the shortest fit."""
    counts: Counter[Point] = Counter()
    for task in tasks:
        counts[task.limit] += part.source == SWAPS or task.point.n >= min_size
    for limit, count in counts.items():
        least = Form.of(limit.problem, fixed=(0,)).least_sizes
        if part.source == SIZES and not part.complete and count < least:
            raise ConfigError(
                f"{part.name}.sizes: a fit for {limit.problem.name} at {limit.setting} needs "
                f"{least} sizes from fit.min_size = {min_size} up, and there are {count}"
            )
        if part.source == SWAPS and count < 2:
            raise ConfigError(f"{part.name}.sizes: the extrapolation in N needs at least 2 sizes")
