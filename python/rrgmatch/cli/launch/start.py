"""Snakemake's arguments, and starting it with them in a process of its own.

Snakemake runs inside the output folder with `out` set to ".", so that the folder's name is in no
rule's command, and the folder can be moved. It is slow to import, so only its own process does so.
"""

import json
import os
import re
import signal
import sys
import tempfile
import threading
from argparse import Namespace
from pathlib import Path
from typing import Any

from rrgmatch.cli.launch.progress import send
from rrgmatch.cli.launch.relay import ADDRESS_VARIABLE
from rrgmatch.cli.launch.slurm.commands import SLURM_EXECUTORS
from rrgmatch.study.digests import digest
from rrgmatch.study.estimates import COMMAND_VARIABLE
from rrgmatch.study.resources import workflow_root
from rrgmatch.study.shards.atomic import write_atomically
from rrgmatch.study.shards.schedule import Schedule

OWN_COMMANDS = (None, "local", "dryrun", "touch", "rrgmatch-slurm")
"""The executors that run a rule's own command. The others start Snakemake again in each job."""
PARTITIONS_VARIABLE = "SNAKEMAKE_SLURM_PARTITIONS"


def snakemake_arguments(options: Namespace, schedule: Schedule) -> list[str]:
    """Return Snakemake's arguments for the options of `rrgmatch run`.

    They name a copy of the config, so Snakemake gets the very settings that were checked.
    """
    text = json.dumps(schedule.config | {"out": "."})
    config = f".jobs/config-{digest(text.encode())[:12]}.json"
    write_atomically(schedule.out / config, text)
    executor, root = options.executor or "rrgmatch-slurm" * options.slurm, workflow_root()
    ours = ["--executor", executor] if executor else []
    profile = f"{root}/workflow/profiles/{'slurm' if executor in SLURM_EXECUTORS else 'local'}"
    if options.profile:
        profile = _found_in(Path.cwd(), options.profile)
    elif executor not in SLURM_EXECUTORS:
        megabytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 10**6
        ours += ["--resources", f"mem_mb={megabytes}"]
    ours += ["--profile", profile]  # the user's own arguments come after ours, and so win
    return [*ours, *options.forwarded, "--configfile", config, "--snakefile", f"{root}/Snakefile"]


def start(arguments: list[str], options: Namespace, out: Path, relay: str) -> None:
    """Run Snakemake in `out`, and exit. Jobs on this machine start through the address `relay`."""
    folder = Path.cwd()
    os.chdir(out)
    os.environ[COMMAND_VARIABLE], sys.argv = options.typed, ["snakemake", *arguments]
    _ensure_a_cache()
    from snakemake.cli import args_to_api, print_exception
    from snakemake.logging import logger

    try:
        parser, parsed = parse(arguments, options, folder)
        if not parsed.dryrun:  # Snakemake replaces its logger's handlers, but keeps a filter
            logger.addFilter(lambda record: send(vars(record)))
        if parsed.executor in (None, "local"):
            os.environ[ADDRESS_VARIABLE] = relay
        elif parsed.executor == "rrgmatch-slurm" and not parsed.dryrun:
            signal.signal(signal.SIGHUP, signal.SIG_IGN)  # the run is to outlive its terminal
            send({"queue": "", "running": []})
        sys.exit(0 if args_to_api(parsed, parser) else 1)
    except Exception as error:
        print_exception(error)
        sys.exit(1)
    finally:  # its scheduler leaves a timer running, which Python would wait a second for
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):
                thread.cancel()


def parse(arguments: list[str], options: Namespace, folder: Path) -> tuple[Any, Namespace]:
    """Return Snakemake's parser, and its settings: the arguments, the profiles and our changes.

    A file that they name is looked for first in `folder`, where the user gave the command.
    """
    from snakemake.cli import get_argument_parser, parse_args

    flags_alone = get_argument_parser().parse_args
    flags = flags_alone(arguments)
    if flags.workflow_profile:
        arguments = [*arguments, "--workflow-profile", _found_in(folder, flags.workflow_profile)]
    parser, parsed = parse_args(arguments)
    for name in ("jobscript", "slurm_partition_config"):
        if isinstance(path := getattr(parsed, name), str | Path):
            setattr(parsed, name, Path(_found_in(folder, path)))
    if path := os.environ.get(PARTITIONS_VARIABLE):
        os.environ[PARTITIONS_VARIABLE] = _found_in(folder, path)

    # Add these two to a profile's default resources, which a flag would replace. Snakemake reads
    # each value as Python, after it has expanded any $NAME in it.
    given = {"slurm_partition": options.partition, "slurm_account": options.account}
    if ours := [f"{key}={text!r}".replace("$", r"\x24") for key, text in given.items() if text]:
        theirs = parsed.default_resources.args if parsed.default_resources else []
        both = flags_alone(["--default-resources", *theirs, *ours])
        parsed.default_resources = both.default_resources

    if parsed.executor == "slurm" and not flags.executor:  # only the flag gives the stock plugin
        parsed.executor = "rrgmatch-slurm"
    if parsed.executor not in OWN_COMMANDS and re.search(r"""["'`$\\]""", str(Path.cwd())):
        sys.exit(
            f"The executor {parsed.executor} lets a shell read the output folder's path. Choose a "
            "path with no quotes, $ or \\."
        )
    return parser, parsed


def _found_in(folder: Path, path: str | Path) -> str:
    """Return the full path of a file that is in `folder`, and any other path as it is."""
    return str(folder / path if (folder / path).exists() else path)


def _ensure_a_cache() -> None:
    """Move Snakemake's cache into the output folder, if the user's is read-only."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "snakemake"
    try:
        cache.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache).close()
    except OSError:
        os.environ["XDG_CACHE_HOME"] = str(Path.cwd() / ".snakemake" / "cache")
