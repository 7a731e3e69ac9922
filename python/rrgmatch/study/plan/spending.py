"""A budget set against an output folder: every stored shard counts, and only a raise adds more."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from rrgmatch.model.point import Point
from rrgmatch.study.plan.allocation import (
    TaskSeries,
    cpu_hours,
    expected_errors,
    reaching_error,
    within_hours,
)
from rrgmatch.study.plan.history import Plan
from rrgmatch.study.plan.tasks import Shard


class Earlier(NamedTuple):
    """What an earlier plan granted to one series, and the shards that this came to."""

    amount: float
    shards: set[Shard]


@dataclass(frozen=True)
class Allowance:
    """What a config grants to each of some series. Several may share a total of hours."""

    key: str
    amount: float
    """The hours or the error of one series."""
    series: Mapping[Point, TaskSeries]
    seed: int
    fit: Mapping[str, int]

    def covered_by(self, amount: float) -> bool:
        """Return whether another amount under the same key asks for as much work, or more."""
        return amount >= self.amount if self.key == "cpu_hours" else amount <= self.amount

    @cached_property
    def afresh(self) -> dict[Point, set[Shard]]:
        """The shards that each series gets in an empty folder."""
        series = list(self.series.values())
        if self.key == "cpu_hours":
            return _by_series([self], within_hours(series, self.seed, self.amount * len(series)))
        return _by_series([self], reaching_error(series[0], self.seed, self.amount, self.fit))

    def beyond(self, limit: Point, held: set[Shard], before: Earlier | None) -> set[Shard]:
        """Add to the shards of one series, where `before` is the largest budget that it has had.

        While the forecasts stay as they were, this ends where a new folder would. If they have
        changed, a raise still counts in full: it adds at least its hours, or lowers the forecast
        error at least by its ratio.
        """
        as_new = not before or replace(self, amount=before.amount).afresh[limit] == before.shards
        if as_new and held <= self.afresh[limit]:
            return self.afresh[limit]
        if self.key == "cpu_hours":
            over = max(cpu_hours(before.shards) - before.amount, 0) if before else 0
            left = self.amount + over - cpu_hours(held)
            return within_hours([self.series[limit]], self.seed, left, held)
        error = self.amount
        if before:  # a size added since then counts with its first shard
            shards = within_hours([self.series[limit]], self.seed, 0, before.shards)
            error *= min(expected_errors(shards, self.fit).total / before.amount, 1)
        return reaching_error(self.series[limit], self.seed, error, self.fit, held)


def plan_of(allowances: Sequence[Allowance], shards: Iterable[Shard]) -> Plan:
    """Return the record of a budget, with those of the shards that belong to its series."""
    amounts = {limit.name: one.amount for one in allowances for limit in one.series}
    own = frozenset().union(*_by_series(allowances, shards).values())
    return Plan(allowances[0].key, amounts, own)


def spend(
    allowances: Sequence[Allowance], plans: Sequence[Plan], stored: Iterable[Shard]
) -> set[Shard]:
    """Return the shards of a budget, given a folder's earlier plans and its stored shards.

    If the latest plan is for this very budget, it stands, whatever is stored. So the plan cannot
    shift while a run adds shards.
    """
    if plans and plan_of(allowances, latest := plans[-1].shards) == plans[-1]:
        points = {task.point for one in allowances for own in one.series.values() for task in own}
        if points == {shard.task.point for shard in latest}:
            return set(latest)
    held, chosen = _by_series(allowances, stored), set()
    planned = [(plan, _by_series(allowances, plan.shards)) for plan in plans]
    for allowance in allowances:
        for limit in allowance.series:
            earlier = [
                Earlier(plan.amounts[limit.name], shards[limit])
                for plan, shards in planned
                if plan.key == allowance.key and shards[limit]
            ]
            chosen |= _continued(allowance, limit, held[limit], earlier)
    return chosen


def _continued(
    allowance: Allowance, limit: Point, stored: set[Shard], earlier: Iterable[Earlier]
) -> set[Shard]:
    """Return the shards of one series."""
    amount = allowance.amount
    # An earlier plan is seen through, unless it was left unfinished and the budget is now lower.
    binding = [
        one
        for one in earlier
        if one.amount == amount or not allowance.covered_by(one.amount) or one.shards <= stored
    ]
    shards = stored.union(*(one.shards for one in binding))
    if added := {task.point for task in allowance.series[limit]} - {s.task.point for s in shards}:
        shards |= {shard for shard in allowance.afresh[limit] if shard.task.point in added}
    if any(allowance.covered_by(one.amount) for one in binding):
        return shards
    nearest = min(reversed(binding), key=lambda one: abs(one.amount - amount), default=None)
    return allowance.beyond(limit, shards, nearest)


def _by_series(allowances: Iterable[Allowance], shards: Iterable[Shard]) -> dict[Point, set[Shard]]:
    """Group shards by series, leaving out those of any other point, method or master seed."""
    limits = {
        (task.part, task.point, task.estimator, one.seed): limit
        for one in allowances
        for limit, tasks in one.series.items()
        for task in tasks
    }
    groups = defaultdict(set)
    for shard in shards:
        task = shard.task
        if limit := limits.get((task.part, task.point, task.estimator, shard.seed)):
            groups[limit].add(shard)
    return groups
