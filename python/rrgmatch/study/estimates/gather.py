"""The merging job: `python -m rrgmatch.study.estimates.gather OUT CONFIG`."""

import csv
import io
import json
import os
import platform
import sys
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

from rrgmatch.study.config.files import read_settings
from rrgmatch.study.config.resolve import Config, resolve_config
from rrgmatch.study.estimates.merge import (
    ESTIMATE_COLUMNS,
    FIELD_COLUMNS,
    Merged,
    Row,
    merge_shards,
)
from rrgmatch.study.plan.grid import plan_shards
from rrgmatch.study.shards.atomic import write_atomically
from rrgmatch.study.shards.inventory import take_inventory

COMMAND_VARIABLE = "RRGMATCH_COMMAND"
"""The environment variable through which the user's command reaches study.json."""
PACKAGES = ("rrgmatch", "snakemake", "numpy", "scipy", "pandas", "matplotlib")


def gather(out: Path, config: Config, command: str) -> None:
    """Merge a finished study. A missing or bad shard is an error."""
    shards = plan_shards(config)
    inventory = take_inventory(out, shards)
    inventory.require_sound()
    if inventory.missing:
        first = out / "shards" / inventory.missing[0].path
        raise ValueError(f"{len(inventory.missing)} shards are missing, such as {first}; run again")
    write_estimates(out, config, merge_shards(shards, inventory.results), command, partial=False)


def write_estimates(
    folder: Path, config: Config, tasks: Sequence[Merged], command: str, *, partial: bool
) -> None:
    """Write the three files that the later stages read."""
    estimates = (row for task in tasks for row in task.estimate_rows())
    _write_csv(folder / "tables" / "estimates.csv", ESTIMATE_COLUMNS, estimates)
    fields = (row for task in tasks for row in task.field_rows())
    _write_csv(folder / "tables" / "fields.csv", FIELD_COLUMNS, fields)
    study = {
        "config": {key: value for key, value in config.items() if key != "out"},
        "preset": config["preset"],
        "command": command,
        "versions": {"python": platform.python_version()} | {p: version(p) for p in PACKAGES},
        "partial": partial,
        "cpu_seconds": sum(task.result.cpu_seconds for task in tasks),
    }
    write_atomically(folder / "study.json", json.dumps(study, indent=1) + "\n")


def _write_csv(path: Path, columns: Sequence[str], rows: Iterable[Row]) -> None:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([columns, *rows])
    write_atomically(path, text.getvalue())


if __name__ == "__main__":
    try:
        settings = read_settings(Path(sys.argv[2]))
        gather(Path(sys.argv[1]), resolve_config(settings), os.environ.get(COMMAND_VARIABLE, ""))
    except (ValueError, OSError) as error:
        sys.exit(str(error))
