"""A study of a second or two, and ways to run it and read its results."""

import csv
import subprocess
import sys
from collections import Counter
from pathlib import Path

from rrgmatch.study.config.files import read_settings
from rrgmatch.study.config.resolve import resolve_config
from rrgmatch.study.plan.grid import plan_shards

TINY = Path(__file__).with_suffix(".yaml")
AWKWARD_NAME = 'résultats d\'été "1" $HOME `x` 5%'
RRGMATCH = (sys.executable, "-m", "rrgmatch")


def tiny_config(**settings):
    return resolve_config(read_settings(TINY), settings)


def plan_tasks(config):
    """Return each task of a new study with its number of seeds."""
    return Counter(shard.task for shard in plan_shards(config))


def run_command(out, *arguments, program=RRGMATCH):
    return [*program, "run", "--config-file", str(TINY), "--out", str(out), *arguments]


def run_study(out, *arguments, program=RRGMATCH, status=0):
    command = run_command(out, *arguments, program=program)
    done = subprocess.run(command, capture_output=True, text=True, cwd=out.parent, timeout=600)
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


def numbers(out, table="estimates.csv"):
    """Return a table's rows, as text at full precision, without the CPU times."""
    with (out / "tables" / table).open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return [{key: cell for key, cell in row.items() if "cpu" not in key} for row in rows]


def shard_files(out):
    """Return each shard's path with what would change if it were written again."""
    stats = {path: path.stat() for path in (out / "shards").rglob("*.json")}
    return {path: (stat.st_ino, stat.st_mtime_ns) for path, stat in stats.items()}
