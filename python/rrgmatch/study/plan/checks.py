"""What the schema cannot know: which points exist, and whether they can support their fits."""

from collections import Counter
from collections.abc import Iterable

from rrgmatch.fitting.rule import Form
from rrgmatch.model.point import Point
from rrgmatch.model.problems import PROBLEMS, PROBLEMS_AND_GAP
from rrgmatch.study.config.cases import nearest
from rrgmatch.study.config.resolve import Config
from rrgmatch.study.config.schema import ConfigError
from rrgmatch.study.parts import PARTS, SIZES, SWAPS, Part
from rrgmatch.study.plan.tasks import Task

_KEY_OF_ARGUMENT = {"length": "lengths", "problem": "problems"}


def check_problems(config: Config) -> None:
    """Refuse a problem that a part does not know."""
    for name in filter(config.get, PARTS):
        known = PROBLEMS_AND_GAP if PARTS[name].sampler.takes_gap else PROBLEMS
        for problem in config[name]["problems"]:
            if problem not in known:
                advice = nearest(problem, known)
                raise ConfigError(f"{name}.problems: {problem!r} is unknown here; {advice}")


def check_task(task: Task, keys: Iterable[str]) -> None:
    """Refuse a task that its sampler refuses, naming one of its section's `keys`."""
    try:
        task.part.sampler.check(task)
    except ValueError as error:
        argument = str(error).split()[0]
        if argument == "law":
            raise ConfigError(f"law: {str(error).removeprefix('law ')}") from None
        key = _KEY_OF_ARGUMENT.get(argument, argument)
        point = task.point
        raise ConfigError(
            f"{task.part.name}.{key if key in keys else 'sizes'}: {error} "
            f"({point.problem.name} at {point.setting}, size {point.n:,})"
        ) from None


def check_series(tasks: Iterable[Task], min_size: int) -> None:
    """Refuse a series in N that is too short for even the shortest fit."""
    sizes: Counter[tuple[Part, Point]] = Counter()
    for task in tasks:
        if not task.part.complete:
            counted = task.part.source != SIZES or task.point.n >= min_size
            sizes[task.part, task.part.limit(task.point)] += counted
    for (part, point), count in sizes.items():
        least = Form.of(point.problem, fixed=(0,)).least_sizes
        if part.source == SIZES and count < least:
            raise ConfigError(
                f"{part.name}.sizes: a fit for {point.problem.name} at {point.setting} needs "
                f"{least} sizes from fit.min_size = {min_size} up, and there are {count}"
            )
        if part.source == SWAPS and count < 2:
            raise ConfigError(f"{part.name}.sizes: the extrapolation in N needs at least 2 sizes")
