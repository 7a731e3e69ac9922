"""Which of a study's shards an output folder holds."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from rrgmatch.study.plan.tasks import Shard
from rrgmatch.study.shards.files import BadShardError, Result, read_shard

MAX_NAMED = 20


@dataclass
class Inventory:
    """The planned shards, sorted into good, missing and bad."""

    results: dict[Shard, Result] = field(default_factory=dict)
    missing: list[Shard] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    """One message for each bad shard."""

    def require_sound(self) -> None:
        """Raise a BadShardError that names the bad shards, if there are any."""
        if self.faults:
            more = len(self.faults) - MAX_NAMED
            lines = self.faults[:MAX_NAMED] + [f"and {more} more"] * (more > 0)
            remedy = "Nothing was merged. Delete or move each file named to have it computed again."
            raise BadShardError("\n".join([*lines, remedy]))


def take_inventory(out: Path, shards: Iterable[Shard]) -> Inventory:
    """Read the planned shards, and no other file."""
    folder, inventory = out / "shards", Inventory()
    for shard in shards:
        if not os.path.lexists(folder / shard.path):
            inventory.missing.append(shard)
            continue
        try:
            inventory.results[shard] = read_shard(folder, shard)
        except BadShardError as error:
            inventory.faults.append(str(error))
    return inventory


def as_stored(out: Path, shards: Iterable[Shard]) -> list[Shard]:
    """Give each shard the newest stream version under which the folder holds it, if any."""

    def newest(shard: Shard) -> Shard:
        versions = (replace(shard, version=version) for version in range(shard.version, 0, -1))
        return next((old for old in versions if os.path.lexists(out / "shards" / old.path)), shard)

    return list(map(newest, shards))


def stray_files(out: Path) -> list[Path]:
    """Return the files under shards/ whose path no study would give to a shard."""
    folder, strays = out / "shards", []
    for path in sorted(folder.rglob("[!.]*")):
        try:
            Shard.from_path(path.relative_to(folder).as_posix())
        except ValueError:
            if path.is_file():
                strays.append(path)
    return strays
