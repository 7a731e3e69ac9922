"""A budget set against an output folder: every stored shard counts, and only a raise adds more.

Forecasts of time and noise change between versions, so a budget alone does not say which shards
it meant. A run therefore writes them down, in plans.json, before its first job starts.
"""

import csv
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from operator import neg, pos
from pathlib import Path
from typing import NamedTuple

from rrgmatch.model.point import Point
from rrgmatch.study.config.cases import Case
from rrgmatch.study.config.resolve import Config
from rrgmatch.study.config.values import PER_SERIES
from rrgmatch.study.plan import allocation
from rrgmatch.study.plan.tasks import Shard, Task
from rrgmatch.study.shards.atomic import write_atomically
from rrgmatch.study.shards.records import UNREADABLE

PLANS_FILE = "plans.json"


class Plan(NamedTuple):
    """A budget and the shards that were chosen to meet it."""

    key: str
    """`cpu_hours` or `target_error`."""
    amounts: Mapping[str, float]
    """The hours or the error of each series, by the name of its limit."""
    shards: frozenset[Shard]


class _Grant(NamedTuple):
    """The hours or the error that an earlier plan gave to one series, and the shards it chose."""

    amount: float
    shards: set[Shard]


class Budget:
    """The hours or the error that a config asks of each series. A series is named by its limit."""

    def __init__(self, config: Config, key: str, cases: Mapping[Task, Case]) -> None:
        self._key, self._fit, self._in_hours = key, config["fit"], key == "cpu_hours"
        self._first = {t.point: next(allocation.shards_of(t, config["seed"])) for t in cases}
        self._series = allocation.by_series(self._first.values())
        # A total of hours is shared by the series under the same conditions. Others stand alone.
        groups = defaultdict(list)
        for limit, (conditions, asked) in {t.limit: case for t, case in cases.items()}.items():
            is_total = self._in_hours and not isinstance(asked, str)
            amount = float(str(asked).removesuffix(PER_SERIES))
            groups[conditions if is_total else limit, amount].append(limit)
        self._sharing = {limit: group for group in groups.values() for limit in group}
        self._amounts = {
            limit: amount / len(group) for (_, amount), group in groups.items() for limit in group
        }
        self._fresh: dict[tuple[Point, float], set[Shard]] = {}

    def plan(self, shards: Iterable[Shard]) -> Plan:
        """Return the record of this budget, with those of the shards that belong to it."""
        amounts = {limit.name: amount for limit, amount in self._amounts.items()}
        return Plan(self._key, amounts, frozenset().union(*self._own(shards).values()))

    def spend(self, plans: Sequence[Plan], stored: Iterable[Shard]) -> list[Shard]:
        """Return the shards to have, given a folder's earlier plans and its stored shards.

        If the latest plan is for this very budget, it stands, whatever is stored. So the plan
        cannot shift while a run adds shards.
        """
        chosen = plans[-1].shards if plans else frozenset()
        same_points = {shard.task.point for shard in chosen} == self._first.keys()
        if not (same_points and self.plan(chosen) == plans[-1]):
            grants = defaultdict(list)
            for plan in (plan for plan in plans if plan.key == self._key):
                for limit, shards in self._own(plan.shards).items():
                    grants[limit].append(_Grant(plan.amounts[limit.name], shards))
            held = self._own(stored)
            each = (self._continued(limit, held[limit], grants[limit]) for limit in self._series)
            chosen = frozenset().union(*each)
        place = {point: k for k, point in enumerate(self._first)}
        return sorted(chosen, key=lambda one: (place[one.task.point], one.task.effort, one.replica))

    def merged_shards(self, out: Path) -> Iterator[Shard]:
        """Yield the shards that a folder's estimates were made from, deleted ones included.

        This is for the folders of releases that wrote no plans.json. They had regular graphs only.
        """
        counts, path = {}, out / "tables" / "estimates.csv"
        with suppress(*UNREADABLE):
            for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
                name = "{part}/{problem}-{law}-z{z}-n{n}".format_map(row)
                counts[name] = int(row["planned_seeds"])
        for point, first in self._first.items():
            count = counts.get(f"{first.task.part.name}/{point.name}", 0)
            yield from islice(allocation.shards_of(first.task, first.seed), count)

    def _own(self, shards: Iterable[Shard]) -> dict[Point, set[Shard]]:
        """Group shards by series, leaving out those of any other point, part, method or seed."""
        groups = defaultdict(set)
        for shard in shards:
            task, first = shard.task, self._first.get(shard.task.point)
            if first and (task.pooled, shard.seed) == (first.task.pooled, first.seed):
                groups[task.limit].add(shard)
        return groups

    def _afresh(self, limit: Point, amount: float) -> set[Shard]:
        """Return the shards that a series would get for this amount in an empty folder."""
        if (limit, amount) not in self._fresh:
            sharing = [self._series[one] for one in self._sharing[limit]]
            if self._in_hours:
                shards = allocation.within_hours(sharing, amount * len(sharing))
            else:
                shards = allocation.reaching_error(sharing[0], amount, self._fit)
            self._fresh |= {(one, amount): own for one, own in self._own(shards).items()}
        return self._fresh[limit, amount]

    def _continued(self, limit: Point, stored: set[Shard], grants: list[_Grant]) -> set[Shard]:
        """Return the shards of one series: those stored or granted, and more after a raise."""
        amount, work = self._amounts[limit], pos if self._in_hours else neg  # less error, more work
        # An earlier plan is seen through, unless it was left unfinished and asked for more work.
        binding = [g for g in grants if work(g.amount) <= work(amount) or g.shards <= stored]
        shards = stored.union(*(one.shards for one in binding))
        if added := {s.task.point for s in self._series[limit]} - {s.task.point for s in shards}:
            shards |= {shard for shard in self._afresh(limit, amount) if shard.task.point in added}
        before = max(reversed(binding), key=lambda one: work(one.amount), default=None)
        if before and work(before.amount) >= work(amount):
            return shards
        return self._raised(limit, shards, before)

    def _raised(self, limit: Point, held: set[Shard], before: _Grant | None) -> set[Shard]:
        """Add to the shards of one series, where `before` is the largest budget that it has had.

        While the forecasts stay as they were, this ends where a new folder would. If they have
        changed, a raise still counts in full: it adds at least its hours, or lowers the forecast
        error at least by its ratio.
        """
        amount, series = self._amounts[limit], self._series[limit]
        unchanged = not before or self._afresh(limit, before.amount) == before.shards
        if unchanged and held <= self._afresh(limit, amount):
            return self._afresh(limit, amount)
        if self._in_hours:
            amount += max(allocation.cpu_hours(before.shards) - before.amount, 0) if before else 0
            return allocation.within_hours([series], amount - allocation.cpu_hours(held), held)
        if before:  # a size added since then counts with its first shard
            error = allocation.expected_errors({*series, *before.shards}, self._fit).total
            amount *= min(error / before.amount, 1)
        return allocation.reaching_error(series, amount, self._fit, held)


def read_plans(out: Path) -> list[Plan]:
    """Return the plans that a folder has been run with, the latest last."""
    path, plans = out / PLANS_FILE, []
    try:
        for one in json.loads(path.read_bytes()):
            shards = frozenset(Shard.from_path(name).current for name in one["shards"])
            plans.append(Plan(one["key"], dict(one["amounts"]), shards))
    except (FileNotFoundError, NotADirectoryError):
        return []
    except (ValueError, LookupError, TypeError):
        raise ValueError(f"{path} is damaged. Delete it; no shard is lost with it") from None
    return plans


def write_plans(out: Path, plans: Sequence[Plan]) -> None:
    """Store the plans. Of two equal ones, only the later is kept."""
    records = [
        plan._asdict() | {"shards": sorted(shard.path for shard in plan.shards)}
        for k, plan in enumerate(plans)
        if plan not in plans[k + 1 :]
    ]
    write_atomically(out / PLANS_FILE, json.dumps(records, indent=1) + "\n")
