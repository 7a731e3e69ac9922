"""Merging shards into one estimate per point: `python -m rrgmatch.study.estimates OUT CONFIG`."""

import csv
import io
import json
import os
import platform
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from importlib.metadata import version
from pathlib import Path

from rrgmatch.model.arguments import shortest
from rrgmatch.model.point import Point
from rrgmatch.model.tally import Tally
from rrgmatch.sampling.population import field_edges
from rrgmatch.study.config.files import read_settings
from rrgmatch.study.config.resolve import Config, resolve_config
from rrgmatch.study.plan.grid import keep_plan, plan_shards
from rrgmatch.study.plan.tasks import Task
from rrgmatch.study.shards.atomic import write_atomically
from rrgmatch.study.shards.files import Inventory, Result
from rrgmatch.study.shards.records import record_text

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
    inventory = Inventory(out, shards := plan_shards(config, out)).sound()
    if inventory.missing:
        first = out / "shards" / inventory.missing[0].path
        raise ValueError(f"{len(inventory.missing)} shards are missing, such as {first}; run again")
    keep_plan(config, out, shards)
    write_estimates(out, config, inventory, command)


def write_estimates(folder: Path, config: Config, inventory: Inventory, command: str) -> None:
    """Write the three files that the analysis reads. Shards add up in the plan's order."""
    found: dict[Task, list[Result]] = {}
    for shard, result in inventory.results.items():
        found.setdefault(shard.task.pooled, []).append(result)
    lacking = Counter(shard.task.pooled for shard in inventory.missing)
    estimates = (row for task in found for row in _estimate_rows(task, found[task], lacking[task]))
    fields = (row for task in found for row in _field_rows(task.point, found[task]))
    _write_csv(folder / "tables" / "estimates.csv", ESTIMATE_COLUMNS, estimates)
    _write_csv(folder / "tables" / "fields.csv", FIELD_COLUMNS, fields)
    study = {
        "config": json.loads(record_text(config)),
        "preset": config["preset"],
        "command": command,
        "versions": {"python": platform.python_version()} | {p: version(p) for p in PACKAGES},
        "law_revisions": {task.point.law.name: task.point.law.revision for task in found},
        "shards": inventory.digest,
        "partial": bool(inventory.missing),
        "cpu_seconds": sum(result.cpu_seconds for result in inventory.results.values()),
    }
    write_atomically(folder / "study.json", json.dumps(study, indent=1) + "\n")


def _merged(results: Iterable[Result], name: str) -> tuple[Tally | None, int]:
    """Return one quantity's tally, and how many shards have it: those older than it do not."""
    tallies = [result.tally.only(name) for result in results if name in result.tally.mean]
    return sum(tallies[1:], tallies[0]) if tallies else None, len(tallies)


def _estimate_rows(task: Task, results: Sequence[Result], lacking: int) -> Iterator[Row]:
    """Yield a row per observable, or per bin of it. Only the first carries the CPU time."""
    planned = len(results) + lacking
    how = {"part": task.part.name, "method": task.estimator, "planned_seeds": planned}
    seconds = sum(result.cpu_seconds for result in results)
    for observable in task.part.sampler.observables(task.point.problem):
        total, seeds = _merged(results, observable.name)
        for point, index in observable.entries(task.point).items():
            row = point.columns() | how | {"quantity": observable.name, "z": shortest(point.z)}
            row |= {"length": point.length or None, "argument": point.argument or None}
            if total:
                estimate = total.estimate(observable.name, *index)
                row |= {"value": estimate.value, "error": estimate.error, "samples": total.samples}
            yield {"samples": 0, "seeds": seeds, "cpu_seconds": seconds} | row
            seconds = 0.0


def _field_rows(point: Point, results: Sequence[Result]) -> Iterator[Row]:
    """Yield a row per bin of the field distribution, if one was measured."""
    if total := _merged(results, "field_density")[0]:
        density, error = total.mean["field_density"], total.variance["field_density"] ** 0.5
        edges = field_edges(point.problem, point.ensemble, point.law)
        for row in zip(edges[:-1], edges[1:], density, error, strict=True):
            yield point.columns() | dict(zip(FIELD_COLUMNS[3:7], map(float, row), strict=True))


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
