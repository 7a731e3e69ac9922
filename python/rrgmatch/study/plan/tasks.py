"""Tasks and shards, and the paths that name them."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from rrgmatch.model.point import Point
from rrgmatch.model.streams import STREAM_VERSIONS, valid_versions
from rrgmatch.model.tally import Tally
from rrgmatch.sampling.sampler import Request
from rrgmatch.study.parts import PARTS, Part

PATH_FIELDS = {
    "part": "|".join(PARTS),
    "problem": "[a-z]+",
    "law": "[^/]+",
    "ensemble": r"z\d+|[a-z]+\([^/]+\)",
    "penalty": r"(?:-penalty-?\d[\d.]*(?:e-?\d+)?)?",
    "length": r"(?:-length\d+)?",
    "method": "[a-z]+",
} | dict.fromkeys(("n", "effort", "version", "seed", "replica"), r"\d+")
PATH = (
    "{part}/{problem}-{law}-{ensemble}{penalty}-n{n}{length}-{method}{effort}"
    "/v{version}-seed{seed}-{replica}.json"
)
"""A shard's file, below shards/. The path holds all that determines the numbers inside."""

MAX_SHARDS = 200_000

_PATTERN = re.compile(
    PATH.replace(".", r"\.").format_map({k: f"(?P<{k}>{v})" for k, v in PATH_FIELDS.items()})
)
_REPLICAS_PER_PART = 10**9
_VERSIONS_PER_REVISION = 1000


@dataclass(frozen=True)
class Task(Request):
    """One point of a part, with the samples or sweeps of each *replica*, or independent repeat."""

    part: Part

    @cached_property
    def cpu_seconds(self) -> float:
        """The predicted time of one replica."""
        return self.part.sampler.forecast(self).cpu_seconds

    @cached_property
    def limit(self) -> Point:
        """What its point tends to as N → ∞. All the sizes of a series have the same."""
        return self.part.limit(self.point)

    @cached_property
    def pooled(self) -> "Task":
        """The task less its effort. Shards that agree in this are averaged into one estimate."""
        return replace(self, effort=0)

    def shard(self, seed: int, replica: int, version: int = 0) -> "Shard":
        """Return one of its replicas, under today's version of the sampler unless one is given.

        A law whose drawing was mended raises the version, so that its wrong shards lie unused.
        """
        version = version or STREAM_VERSIONS[self.part.sampler.stream]
        version += _VERSIONS_PER_REVISION * self.point.law.revision
        return Shard(self, version, seed, replica)


@dataclass(frozen=True)
class Shard:
    """One replica of a task. It has its own random stream and its own file.

    Examples
    --------
    >>> shard = Shard.from_path("finite_size/mp-uniform-z3-n64-plain1000/v1-seed7-0.json")
    >>> shard.task.point.n, shard.task.effort, shard.seed
    (64, 1000, 7)
    """

    task: Task
    version: int
    seed: int
    replica: int

    @cached_property
    def path(self) -> str:
        """Its file, below shards/."""
        task = self.task
        folder = f"{task.part.name}/{task.point.name}-{task.estimator}{task.effort}"
        return f"{folder}/v{self.version}-seed{self.seed}-{self.replica}.json"

    @classmethod
    def from_path(cls, path: str) -> "Shard":
        """Return the shard that a path below shards/ names."""
        if match := _PATTERN.fullmatch(path):
            length = int(match["length"].removeprefix("-length") or 0)
            penalty = match["penalty"].removeprefix("-penalty")
            where = (match["problem"], match["law"], match["ensemble"], int(match["n"]), length)
            point = Point.of(*where, float(penalty) if penalty else None)
            task = Task(point, match["method"], int(match["effort"]), PARTS[match["part"]])
            shard = cls(task, int(match["version"]), int(match["seed"]), int(match["replica"]))
            if shard.path == path:
                return shard
        raise ValueError(f"{path} is not the name of a shard")

    @property
    def current(self) -> "Shard":
        """This replica under today's version. In a plan, that stands for any valid version."""
        return self.task.shard(self.seed, self.replica)

    def versions(self) -> list["Shard"]:
        """Return this replica under each valid version of its sampler. Their streams differ."""
        valid = valid_versions(self.task.part.sampler.stream)
        return [self.task.shard(self.seed, self.replica, version) for version in valid]

    def draw(self, threads: int) -> Tally:
        """Run the sampler. Each part has its own range of replicas, so no two share a stream."""
        task, part = self.task, self.task.part
        if self != self.current:
            raise ValueError(f"{self.path} belongs to another version of rrgmatch")
        replica = part.stream * _REPLICAS_PER_PART + self.replica
        return part.sampler.run(task, self.seed, replica, threads)
