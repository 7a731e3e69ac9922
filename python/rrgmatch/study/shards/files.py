"""The shard files of an output folder: writing, reading and finding them.

Each is JSON with a format version, the parameters, the tally and a checksum.
"""

import hashlib
import json
import os
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from rrgmatch.model.tally import Tally
from rrgmatch.study.digests import digest
from rrgmatch.study.plan.tasks import Shard
from rrgmatch.study.shards.atomic import write_atomically

KIND, FORMAT = "rrgmatch shard", 1
MAX_FAULTS_SHOWN = 20


class BadShardError(ValueError):
    """A file that must not be merged. The message names it and the cause."""


class Result(NamedTuple):
    """What a shard measured, and the CPU time it took."""

    tally: Tally
    cpu_seconds: float


def write_shard(folder: Path, shard: Shard, result: Result) -> None:
    """Store a result at the shard's path below `folder`."""
    tally = result.tally
    content = {
        "kind": KIND,
        "format": FORMAT,
        "package": version("rrgmatch"),
        "parameters": _parameters(shard),
        "cpu_seconds": result.cpu_seconds,
        "samples": int(tally.samples),
        "quantities": {
            name: {"mean": mean.tolist(), "variance": tally.variance[name].tolist()}
            for name, mean in tally.mean.items()
        },
    }
    write_atomically(folder / shard.path, json.dumps(content | {"sha256": _checksum(content)}))


def read_shard(folder: Path, shard: Shard) -> Result:
    """Return the shard's result. Raise a BadShardError unless the file is just that shard."""
    path = folder / shard.path
    try:
        content = json.loads(path.read_bytes())
    except OSError as error:
        raise BadShardError(f"{path} cannot be read: {error.strerror}") from None
    except (ValueError, RecursionError):
        raise BadShardError(f"{path} is truncated, or is not a shard") from None
    if not isinstance(content, dict) or content.get("kind") != KIND:
        raise BadShardError(f"{path} is not a shard")
    if content.get("format") != FORMAT:
        found = f"{path} has format {content.get('format')}"
        raise BadShardError(f"{found}, and this version reads format {FORMAT}: upgrade rrgmatch")
    if content.pop("sha256", None) != _checksum(content):
        raise BadShardError(f"{path} is damaged: its checksum does not match")
    if content["parameters"] != _parameters(shard):
        raise BadShardError(f"{path} is foreign: it holds another shard's parameters")
    pairs = {name: (q["mean"], q["variance"]) for name, q in content["quantities"].items()}
    tally = Tally.of(content["samples"], **pairs).at(shard.task.point)
    return Result(tally, content["cpu_seconds"])


def _parameters(shard: Shard) -> dict[str, object]:
    """The fields of its path, which the file repeats so that a misplaced one is noticed."""
    task, where = shard.task, shard.task.point.columns()
    del where["argument"]
    if task.point.classic:  # z says it all, and the first release stored no more
        del where["ensemble"], where["penalty"]
    how = {"method": task.estimator, "effort": task.effort}
    stream = {"version": shard.version, "seed": shard.seed, "replica": shard.replica}
    return {"part": task.part.name} | where | how | stream


def _checksum(content: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


class Inventory:
    """What a folder holds of the planned shards, under every valid version of their samplers."""

    def __init__(self, out: Path, shards: Iterable[Shard]) -> None:
        self.results: dict[Shard, Result] = {}
        """In the plan's order. Each shard appears once, so no random sample counts twice."""
        self.missing: list[Shard] = []
        self.faults: list[str] = []
        """One message for each bad file."""
        for planned in shards:
            stored = [one for one in planned.versions() if is_stored(out, one, this_version=True)]
            for shard in stored:
                try:
                    self.results[shard] = read_shard(out / "shards", shard)
                except BadShardError as error:
                    self.faults.append(str(error))
            if self.results.keys().isdisjoint(stored):
                self.missing.append(planned)

    @property
    def digest(self) -> str:
        """A hash of which shards are good."""
        return digest("\n".join(sorted(shard.path for shard in self.results)).encode())

    def sound(self) -> "Inventory":
        """Return the inventory, or raise a BadShardError that names its bad shards."""
        if not self.faults:
            return self
        more = len(self.faults) - MAX_FAULTS_SHOWN
        lines = self.faults[:MAX_FAULTS_SHOWN] + [f"and {more} more"] * (more > 0)
        remedy = "Nothing was merged. Delete or move each file named to have it computed again."
        raise BadShardError("\n".join([*lines, remedy]))


def is_stored(out: Path, shard: Shard, *, this_version: bool = False) -> bool:
    """Return whether a shard has a file, under this version of its sampler or any valid one."""
    versions = [shard] if this_version else shard.versions()
    return any(os.path.lexists(out / "shards" / stored.path) for stored in versions)


def stored_shards(out: Path) -> Iterator[Shard]:
    """Yield, as a plan would name it, each shard that has a file under a valid version."""
    return (shard.current for _, shard in _listed(out) if shard and shard in shard.versions())


def stray_files(out: Path) -> list[Path]:
    """Return the files under shards/ whose path no study would give to a shard."""
    return sorted(path for path, shard in _listed(out) if shard is None and path.is_file())


def _listed(out: Path) -> Iterator[tuple[Path, Shard | None]]:
    for path in (out / "shards").rglob("[!.]*"):
        try:
            yield path, Shard.from_path(path.relative_to(out / "shards").as_posix())
        except ValueError:
            yield path, None
