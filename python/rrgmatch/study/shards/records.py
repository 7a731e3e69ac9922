"""The configs that an output folder has been run with: logs/config/1.json, 2.json, ...

A changed config is a new file, so Snakemake notices it from time stamps alone.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from rrgmatch.study.config.resolve import Config, earlier_settings, resolve_config

UNREADABLE = (OSError, ValueError, LookupError, TypeError, AttributeError)
"""What reading a stored file may raise if it is missing, cut short or edited."""


def config_for_folder(*layers: Mapping[str, Any]) -> Config:
    """Resolve a config. A folder that was last run on its preset's older settings stays on them.

    Earlier releases had counts in place of budgets, other hours or other sizes. Without this, a
    finished folder would start computing again.
    """
    config = resolve_config(*layers)
    before = _last_finite_size(Path(config["out"]).expanduser(), config["preset"])
    kept: Config = {}
    for older in earlier_settings(config["preset"]):
        for keys in (("samples", "seeds"), ("cpu_hours",), ("sizes",)):
            if all(key in older and before.get(key) == older[key] for key in keys):
                kept |= {key: older[key] for key in keys}
    return resolve_config({"finite_size": kept}, *layers) if kept else config


def _last_finite_size(out: Path, preset: str) -> Config:
    """Return the section `finite_size` of the folder's latest run that had one, on this preset."""
    records = (record_path(out, serial) for serial in range(latest_serial(out), 0, -1))
    for path in (*records, out / "study.json"):
        with suppress(*UNREADABLE):
            stored = json.loads(path.read_bytes())
            config = stored.get("config", stored)
            if config["preset"] == preset and config["finite_size"]:
                return dict(config["finite_size"])
    return {}


def record_text(config: Config) -> str:
    """Return the config as JSON, without `out`, so that the folder can be moved."""
    return json.dumps({key: value for key, value in config.items() if key != "out"}, indent=1)


def record_path(out: Path, serial: int | str) -> Path:
    """Return the path of one record."""
    return out / "logs" / "config" / f"{serial}.json"


def latest_serial(out: Path) -> int:
    """Return the number of the latest record, or 0 if there is none."""
    paths = record_path(out, 0).parent.glob("*.json")
    return max((int(path.stem) for path in paths if path.stem.isdecimal()), default=0)
