"""Snakemake's arguments.

Snakemake runs inside the output folder with `out` set to ".", so that the folder's name is in no
rule's command, and the folder can be moved.
"""

import hashlib
import json
import os
from pathlib import Path

from rrgmatch.study.config.resolve import Config
from rrgmatch.study.resources import workflow_root
from rrgmatch.study.shards.atomic import write_atomically

SLURM_EXECUTORS = ("rrgmatch-slurm", "slurm")
"""Ours, and Snakemake's stock plugin."""


def slurm_resources(partition: str | None, account: str | None) -> list[str]:
    """Return --partition and --account as Snakemake's default resources."""
    given = {"slurm_partition": partition, "slurm_account": account}
    # Snakemake reads a value as Python, after it has expanded any $NAME in it.
    return [f"{key}={value!r}".replace("$", r"\x24") for key, value in given.items() if value]


def executor_arguments(executor: str, profile: str | None) -> list[str]:
    """Return the arguments that say where jobs run. The user's own come later, and so win."""
    arguments = ["--executor", executor] if executor else []
    if profile is None:
        slurm = executor in SLURM_EXECUTORS
        profile = str(workflow_root() / "workflow" / "profiles" / ("slurm" if slurm else "local"))
        if not slurm:
            arguments += ["--resources", f"mem_mb={_physical_megabytes()}"]
    elif Path(profile).exists():
        profile = str(Path(profile).resolve())
    return [*arguments, "--profile", profile]


def study_arguments(config: Config, out: Path) -> list[str]:
    """Return the arguments that name the workflow and a frozen copy of the config.

    Snakemake reads that copy, so it gets the very settings that were checked and announced.
    """
    text = json.dumps(config | {"out": "."})
    frozen = Path(".jobs") / f"config-{hashlib.sha256(text.encode()).hexdigest()[:12]}.json"
    write_atomically(out / frozen, text)
    return ["--configfile", str(frozen), "--snakefile", str(workflow_root() / "Snakefile")]


def _physical_megabytes() -> int:
    return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 10**6
