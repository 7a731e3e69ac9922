"""Which of a study's shards an output folder holds."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from rrgmatch.study.digests import digest
from rrgmatch.study.plan.tasks import Shard
from rrgmatch.study.shards.files import BadShardError, Result, read_shard

MAX_NAMED = 20


@dataclass
class Inventory:
    """The planned shards, sorted into good, missing and bad."""

    results: dict[Shard, Result] = field(default_factory=dict)
    """In the plan's order. Each shard appears once, so no random sample counts twice."""
    missing: list[Shard] = field(default_factory=list)
    """Those with no good file under any valid version of their sampler."""
    faults: list[str] = field(default_factory=list)
    """One message for each bad shard."""

    @property
    def digest(self) -> str:
        """A hash of which shards are good."""
        return digest("\n".join(sorted(shard.path for shard in self.results)).encode())

    def require_sound(self) -> None:
        """Raise a BadShardError that names the bad shards, if there are any."""
        if self.faults:
            more = len(self.faults) - MAX_NAMED
            lines = self.faults[:MAX_NAMED] + [f"and {more} more"] * (more > 0)
            remedy = "Nothing was merged. Delete or move each file named to have it computed again."
            raise BadShardError("\n".join([*lines, remedy]))


def is_stored(out: Path, shard: Shard, *, this_version: bool = False) -> bool:
    """Return whether a shard has a file, under this version of its sampler or any valid one."""
    versions = [shard] if this_version else shard.versions()
    return any(os.path.lexists(out / "shards" / stored.path) for stored in versions)


def take_inventory(out: Path, shards: Iterable[Shard]) -> Inventory:
    """Read the planned shards under every valid version of their samplers, and no other file."""
    folder, inventory = out / "shards", Inventory()
    for planned in shards:
        versions = planned.versions()
        for shard in versions:
            try:
                if os.path.lexists(folder / shard.path):
                    inventory.results[shard] = read_shard(folder, shard)
            except BadShardError as error:
                inventory.faults.append(str(error))
        if not any(shard in inventory.results for shard in versions):
            inventory.missing.append(planned)
    return inventory


def stored_shards(out: Path) -> Iterator[Shard]:
    """Yield, as a plan would name it, each shard that has a file under a valid version."""
    for _, shard in _files(out):
        if shard and shard in shard.versions():
            yield shard.task.shard(shard.seed, shard.replica)


def stray_files(out: Path) -> list[Path]:
    """Return the files under shards/ whose path no study would give to a shard."""
    return sorted(path for path, shard in _files(out) if shard is None and path.is_file())


def _files(out: Path) -> Iterator[tuple[Path, Shard | None]]:
    folder = out / "shards"
    for path in folder.rglob("[!.]*"):
        try:
            yield path, Shard.from_path(path.relative_to(folder).as_posix())
        except ValueError:
            yield path, None
