"""Snakemake's arguments.

Snakemake runs inside the output folder with `out` set to ".", so that the folder's name is in no
rule's command, and the folder can be moved.
"""

import hashlib
import json
import os
import re
import shutil
from pathlib import Path

from rrgmatch.study.config.resolve import Config
from rrgmatch.study.resources import workflow_root
from rrgmatch.study.shards.atomic import write_atomically


def executor_arguments(
    slurm: bool, profile: str | None, partition: str | None, account: str | None
) -> list[str]:
    """Return the arguments that say where jobs run. The user's own come later, and so win."""
    given = {"slurm_partition": partition, "slurm_account": account}
    resources = [f"{key}={value!r}" for key, value in given.items() if value]
    if resources and not (slurm or profile):
        raise ValueError("--partition and --account need --slurm")
    if slurm and shutil.which("sbatch") is None:
        raise ValueError("--slurm needs sbatch, which is not on the PATH; is this a login node?")
    arguments = ["--default-resources", *resources] if resources else []
    if profile is None:
        profile = str(workflow_root() / "workflow" / "profiles" / ("slurm" if slurm else "local"))
        if not slurm:
            arguments += ["--resources", f"mem_mb={_physical_megabytes()}"]
    elif Path(profile).exists():
        profile = str(Path(profile).resolve())
    return [*arguments, "--profile", profile]


def check_slurm_folder(out: Path) -> None:
    """Refuse a folder whose path would not reach a SLURM job intact.

    Snakemake quotes the path for the job's shell with Python's `repr`, and sbatch expands %j.
    """
    path = str(out.resolve())
    if not path.isprintable() or re.search(r"\\|%\w", path) or ("'" in path and {*'"$`'} & {*path}):
        raise ValueError(
            f"out: {path} cannot be passed to SLURM jobs. Avoid \\, a % before a letter or digit, "
            'and an apostrophe together with one of " $ `'
        )


def study_arguments(config: Config, out: Path) -> list[str]:
    """Return the arguments that name the workflow and a frozen copy of the config.

    Queued jobs read that copy, so editing a config file or a preset cannot disturb them.
    """
    text = json.dumps(config | {"out": "."})
    frozen = Path(".jobs") / f"config-{hashlib.sha256(text.encode()).hexdigest()[:12]}.json"
    write_atomically(out / frozen, text)
    return ["--configfile", str(frozen), "--snakefile", str(workflow_root() / "Snakefile")]


def _physical_megabytes() -> int:
    return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 10**6
