"""Merging shards into one estimate per point: `python -m rrgmatch.study.estimates OUT CONFIG`."""

import csv
import io
import json
import os
import platform
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import numpy as np

from rrgmatch.model.arguments import shortest
from rrgmatch.model.tally import Tally
from rrgmatch.sampling.population import field_edges
from rrgmatch.study.config.files import read_settings
from rrgmatch.study.config.resolve import Config, resolve_config
from rrgmatch.study.plan.grid import keep_plan, plan_shards
from rrgmatch.study.plan.tasks import Task
from rrgmatch.study.shards.atomic import write_atomically
from rrgmatch.study.shards.files import Result
from rrgmatch.study.shards.inventory import Inventory, take_inventory

COMMAND_VARIABLE = "RRGMATCH_COMMAND"
"""The environment variable through which the user's command reaches study.json."""
PACKAGES = ("rrgmatch", "snakemake", "numpy", "scipy", "pandas", "matplotlib")
ESTIMATE_COLUMNS = (
    *("part", "quantity", "problem", "law", "z", "n", "length", "method"),
    *("value", "error", "samples", "seeds", "planned_seeds", "cpu_seconds"),
    *("argument", "ensemble", "penalty"),
)
FIELD_COLUMNS = ("problem", "law", "z", "low", "high", "density", "error", "ensemble", "penalty")

Row = dict[str, object]


def gather(out: Path, config: Config, command: str) -> None:
    """Merge a finished study. A missing or bad shard is an error."""
    inventory = take_inventory(out, shards := plan_shards(config, out))
    inventory.require_sound()
    if inventory.missing:
        first = out / "shards" / inventory.missing[0].path
        raise ValueError(f"{len(inventory.missing)} shards are missing, such as {first}; run again")
    keep_plan(config, out, shards)
    write_estimates(out, config, inventory, command)


def write_estimates(folder: Path, config: Config, inventory: Inventory, command: str) -> None:
    """Write the three files that the analysis reads. Shards add up in the plan's order."""
    found: dict[Task, list[Result]] = {}
    for shard, result in inventory.results.items():  # a point's shards may differ in effort
        found.setdefault(replace(shard.task, effort=0), []).append(result)
    lacking = Counter(replace(shard.task, effort=0) for shard in inventory.missing)
    estimates: list[Row] = []
    fields: list[Row] = []
    for task, results in found.items():
        estimates += _estimate_rows(task, results, len(results) + lacking[task])
        fields += _field_rows(task, results)
    _write_csv(folder / "tables" / "estimates.csv", ESTIMATE_COLUMNS, estimates)
    _write_csv(folder / "tables" / "fields.csv", FIELD_COLUMNS, fields)
    study = {
        "config": {key: value for key, value in config.items() if key != "out"},
        "preset": config["preset"],
        "command": command,
        "versions": {"python": platform.python_version()} | {p: version(p) for p in PACKAGES},
        "law_revisions": {task.point.law.name: task.point.law.revision for task in found},
        "shards": inventory.digest,
        "partial": bool(inventory.missing),
        "cpu_seconds": sum(result.cpu_seconds for result in inventory.results.values()),
    }
    write_atomically(folder / "study.json", json.dumps(study, indent=1) + "\n")


def _tallies_of(results: Iterable[Result], name: str) -> list[Tally]:
    """Return the tallies of one quantity. A shard that is older than the quantity has none."""
    return [result.tally.only(name) for result in results if name in result.tally.mean]


def _estimate_rows(task: Task, results: Sequence[Result], planned_seeds: int) -> Iterator[Row]:
    """Yield a row per observable, or per bin of it. Only the first carries the CPU time."""
    how = {"part": task.part.name, "method": task.estimator, "planned_seeds": planned_seeds}
    seconds = sum(result.cpu_seconds for result in results)
    for observable in task.part.sampler.observables(task.point.problem):
        tallies = _tallies_of(results, observable.name)
        total = sum(tallies[1:], tallies[0]) if tallies else None
        counts = {"seeds": len(tallies), "samples": total.samples if total else 0}
        for point, index in observable.entries(task.point).items():
            what: Row = {"quantity": observable.name, "z": shortest(point.z)}
            what |= {"length": point.length or None, "argument": point.argument or None}
            if total:
                estimate = total.estimate(observable.name, *index)
                what |= {"value": estimate.value, "error": estimate.error}
            yield point.columns() | what | how | counts | {"cpu_seconds": seconds}
            seconds = 0.0


def _field_rows(task: Task, results: Sequence[Result]) -> Iterator[Row]:
    """Yield a row per bin of the field distribution, if the task measured one."""
    if tallies := _tallies_of(results, "field_density"):
        point, total = task.point, sum(tallies[1:], tallies[0])
        density, variance = total.mean["field_density"], total.variance["field_density"]
        edges = field_edges(point.problem, point.ensemble, point.law)
        for row in np.column_stack([edges[:-1], edges[1:], density, variance**0.5]):
            yield point.columns() | dict(zip(FIELD_COLUMNS[3:7], row.tolist(), strict=True))


def _write_csv(path: Path, columns: Sequence[str], rows: Iterable[Row]) -> None:
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    write_atomically(path, text.getvalue())


if __name__ == "__main__":
    try:
        settings = read_settings(Path(sys.argv[2]))
        gather(Path(sys.argv[1]), resolve_config(settings), os.environ.get(COMMAND_VARIABLE, ""))
    except (ValueError, OSError) as error:
        sys.exit(str(error))
