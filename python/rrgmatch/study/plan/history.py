"""What each budget came to in an output folder: its file plans.json.

Forecasts of time and noise change between versions, so a budget alone does not say which shards
it meant. A run writes them down before its first job starts.
"""

import csv
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from rrgmatch.study.config.resolve import Config, resolve_config
from rrgmatch.study.plan.allocation import shards_of
from rrgmatch.study.plan.tasks import Shard, Task
from rrgmatch.study.shards.atomic import write_atomically

PLANS_FILE = "plans.json"


@dataclass(frozen=True)
class Plan:
    """A budget and the shards that were chosen to meet it."""

    key: str
    """`cpu_hours` or `target_error`."""
    amounts: Mapping[str, float]
    """The hours or the error of each series, by the name of its limit."""
    shards: frozenset[Shard]


def read_plans(out: Path) -> list[Plan]:
    """Return the plans that a folder has been run with, the latest last."""
    path = out / PLANS_FILE
    try:
        return [
            Plan(one["key"], dict(one["amounts"]), frozenset(map(_shard, one["shards"])))
            for one in json.loads(path.read_bytes())
        ]
    except (FileNotFoundError, NotADirectoryError):
        return []
    except (ValueError, LookupError, TypeError):
        raise ValueError(f"{path} is damaged. Delete it; no shard is lost with it") from None


def write_plans(out: Path, plans: Sequence[Plan]) -> None:
    """Store the plans. Of two equal ones, only the later is kept."""
    records = [
        vars(plan) | {"shards": sorted(shard.path for shard in plan.shards)}
        for k, plan in enumerate(plans)
        if plan not in plans[k + 1 :]
    ]
    write_atomically(out / PLANS_FILE, json.dumps(records, indent=1) + "\n")


def finished_config(out: Path) -> Config | None:
    """Return the config of the last run that finished in a folder, if there is one."""
    try:
        return resolve_config(json.loads((out / "study.json").read_bytes())["config"])
    except (OSError, ValueError, LookupError, TypeError):
        return None


def merged_shards(out: Path, points: Iterable[Task], seed: int) -> Iterator[Shard]:
    """Yield the shards that a budget's table of estimates was made from, deleted ones included.

    This is for the folders of releases that wrote no plans.json. They had regular graphs only.
    """
    counts, path = {}, out / "tables" / "estimates.csv"
    with suppress(OSError, ValueError, LookupError, TypeError):
        for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
            name = "{problem}-{law}-z{z}-n{n}".format_map(row)
            counts[row["part"], name] = int(row["planned_seeds"])
    for task in points:
        yield from islice(shards_of(task, seed), counts.get((task.part.name, task.point.name), 0))


def _shard(path: str) -> Shard:
    """A plan names a shard under today's version of its sampler, which stands for any valid one."""
    shard = Shard.from_path(path)
    return shard.task.shard(shard.seed, shard.replica)
