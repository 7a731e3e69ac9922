"""Tasks and shards, and the paths that name them."""

import re
from dataclasses import dataclass

from rrgmatch.model.streams import STREAM_VERSIONS

PARTS = {
    "finite_size": "cost",
    "large_z": "cost",
    "complete": "cost",
    "population": "population",
    "cycles": "cycle",
    "swaps": "swaps",
}
"""Each part of a study with its sampler. The order numbers the streams: only append."""

_REPLICAS_PER_PART = 10**9
_PATH = re.compile(
    rf"(?P<part>{'|'.join(PARTS)})/(?P<problem>[a-z]+)-(?P<law>\w+)-z(?P<z>\d+)-n(?P<n>\d+)"
    r"(?:-length(?P<length>\d+))?-(?P<method>[a-z]+)(?P<effort>\d+)"
    r"/v(?P<version>\d+)-seed(?P<seed>\d+)-(?P<replica>\d+)\.json"
)


@dataclass(frozen=True)
class Task:
    """One point of a study, with the effort that each of its replicas spends."""

    part: str
    problem: str
    law: str
    z: int
    n: int
    """Vertices, or fields in the population."""
    length: int
    """Of the cycle; 0 in the parts that have none."""
    method: str
    effort: int
    """Samples, or sweeps of the population."""

    @property
    def folder(self) -> str:
        """Where its shards lie, below shards/."""
        length = f"-length{self.length}" if self.length else ""
        point = f"{self.problem}-{self.law}-z{self.z}-n{self.n}{length}"
        return f"{self.part}/{point}-{self.method}{self.effort}"

    def shard(self, seed: int, replica: int) -> "Shard":
        """Return one of its replicas, under today's version of the sampler."""
        return Shard(self, STREAM_VERSIONS[PARTS[self.part]], seed, replica)


@dataclass(frozen=True)
class Shard:
    """One replica of a task: the unit of randomness and of storage.

    Examples
    --------
    >>> shard = Shard(Task("finite_size", "mp", "uniform", 3, 64, 0, "plain", 1000), 1, 7, 0)
    >>> shard.path
    'finite_size/mp-uniform-z3-n64-plain1000/v1-seed7-0.json'
    >>> Shard.from_path(shard.path) == shard
    True
    """

    task: Task
    version: int
    seed: int
    replica: int

    @property
    def path(self) -> str:
        """Its file, below shards/. The path holds all that determines the numbers inside."""
        return f"{self.task.folder}/v{self.version}-seed{self.seed}-{self.replica}.json"

    @property
    def stream(self) -> int:
        """The sampler's `replica` argument. Parts that share a point still share no stream."""
        return list(PARTS).index(self.task.part) * _REPLICAS_PER_PART + self.replica

    @classmethod
    def from_path(cls, path: str) -> "Shard":
        """Return the shard that a path below shards/ names."""
        match = _PATH.fullmatch(path)
        if match is None:
            raise ValueError(f"{path} is not the name of a shard")
        z, n, length, effort = (int(match[name] or 0) for name in ("z", "n", "length", "effort"))
        task = Task(
            match["part"], match["problem"], match["law"], z, n, length, match["method"], effort
        )
        return cls(task, int(match["version"]), int(match["seed"]), int(match["replica"]))
