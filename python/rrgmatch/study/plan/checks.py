"""What the schema cannot know: which points exist, and whether they can support their fits."""

from collections import Counter
from collections.abc import Iterable, Mapping

from rrgmatch.model.laws import LAWS
from rrgmatch.model.problems import ANOMALOUS, GAP, PROBLEMS
from rrgmatch.study.config.cases import nearest
from rrgmatch.study.config.resolve import Config
from rrgmatch.study.config.schema import ConfigError
from rrgmatch.study.plan.samplers import predict
from rrgmatch.study.plan.tasks import PARTS, Task

_KEY_OF_ARGUMENT = {"length": "lengths", "problem": "problems"}


def check_names(config: Config) -> None:
    """Refuse an unknown law or problem."""
    lists = {"law": (config["law"], list(LAWS))}
    for part in filter(config.get, PARTS):
        known = [*PROBLEMS, GAP] if PARTS[part] == "cost" else list(PROBLEMS)
        lists[f"{part}.problems"] = (config[part]["problems"], known)
    for key, (names, known) in lists.items():
        for name in names:
            if name not in known:
                raise ConfigError(f"{key}: {name!r} is unknown here; {nearest(name, known)}")


def check_task(task: Task, keys: Iterable[str]) -> None:
    """Refuse a task that its sampler would refuse, naming one of its section's `keys`."""
    point = f"{task.problem} at z = {task.z}, size {task.n:,}"
    try:
        predict(task)
    except ValueError as error:
        argument = str(error).split()[0]  # the samplers' messages start with the argument
        key = _KEY_OF_ARGUMENT.get(argument, argument)
        key = key if key in keys else "sizes"
        raise ConfigError(f"{task.part}.{key}: {error} ({point})") from None
    if task.problem in ANOMALOUS and task.n % 2 and task.method != "population":
        raise ConfigError(
            f"{task.part}.sizes: an odd N leaves a vertex unmatched, which changes the 1/N "
            f"correction ({point})"
        )


def check_series(tasks: Iterable[Task], fit: Mapping[str, int]) -> None:
    """Refuse a series in N that is too short for even the shortest fit."""
    sizes: Counter[tuple[str, str, str, int, int]] = Counter()
    for task in tasks:
        counted = task.part != "finite_size" or task.n >= fit["min_size"]
        sizes[task.part, task.problem, task.law, task.z, task.length] += counted
    for (part, problem, _, z, _), count in sizes.items():
        if part == "finite_size" and count < (least := _least_sizes(problem)):
            raise ConfigError(
                f"finite_size.sizes: a fit for {problem} at z = {z} needs "
                f"{least} sizes from fit.min_size = {fit['min_size']} up, and there are {count}"
            )
        if part == "swaps" and count < 2:
            raise ConfigError("swaps.sizes: the extrapolation in N needs at least 2 sizes")


def _least_sizes(problem: str) -> int:
    """The paper's corrections, one guard term, and a degree of freedom."""
    return (3 if problem in ANOMALOUS else 2) + 2
