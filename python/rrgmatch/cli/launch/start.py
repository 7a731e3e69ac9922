"""Starting Snakemake, in a process of its own that runs in the output folder.

A flag replaces the whole of a profile's setting. To add to one, we first let Snakemake's parser
read the profile and the user's flags, and then repeat what it found together with our addition.
"""

import io
import os
import re
import signal
import sys
import threading
from argparse import Namespace
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from snakemake.cli import get_argument_parser, main, parse_args

from rrgmatch.cli.launch.events import Event
from rrgmatch.cli.launch.relay import ADDRESS_VARIABLE

INPUT_FILES = ("workflow_profile", "jobscript", "slurm_partition_config")
"""Snakemake's settings that name a file to read."""
OWN_COMMANDS = (None, "local", "dryrun", "touch", "rrgmatch-slurm")
"""The executors that run a rule's own command. The others start Snakemake again in each job."""
PARTITIONS_VARIABLE = "SNAKEMAKE_SLURM_PARTITIONS"


def parse_quietly() -> Namespace:
    """Return what Snakemake makes of this process's arguments, profiles included."""
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        parsed: Namespace = parse_args(None)[1]
    return parsed


def find_inputs(folder: Path) -> Namespace:
    """Give the full paths of the input files that are in `folder`, and return the arguments."""
    if (path := os.environ.get(PARTITIONS_VARIABLE)) and (folder / path).exists():
        os.environ[PARTITIONS_VARIABLE] = str(folder / path)
    parsed = parse_quietly()
    for name in INPUT_FILES:
        if isinstance(path := getattr(parsed, name), str | Path) and (folder / path).exists():
            sys.argv.append(f"--{name.replace('_', '-')}={folder / path}")
            parsed = parse_quietly()
    return parsed


def prepare(folder: Path, resources: list[str], relay: str) -> None:
    """Add our logger and default resources to this process's arguments, and settle the executor.

    Jobs on this machine will be started through the address `relay`.
    """
    try:
        parsed = find_inputs(folder)
    except (Exception, SystemExit):  # `main` meets the same mistake, and reports it
        return
    sys.argv += ["--logger", *parsed.logger, "rrgmatch"]
    if resources:
        theirs = parsed.default_resources.args if parsed.default_resources else []
        sys.argv += ["--default-resources", *theirs, *resources]
    # A site's profile gets our executor. Only the flag asks for the stock plugin.
    if parsed.executor == "slurm" and not get_argument_parser().parse_args().executor:
        parsed.executor = "rrgmatch-slurm"
        sys.argv += ["--executor", parsed.executor]
    if parsed.executor in (None, "local"):
        os.environ[ADDRESS_VARIABLE] = relay
    elif parsed.executor == "rrgmatch-slurm" and not parsed.dryrun:
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # the run is to outlive its terminal
        Event("queue").write()
    elif parsed.executor not in OWN_COMMANDS and re.search(r"""["'`$\\]""", str(Path.cwd())):
        sys.exit(
            f"The executor {parsed.executor} lets a shell read the output folder's path. Choose a "
            "path with no quotes, $ or \\."
        )


def start(arguments: list[str], folder: Path, resources: list[str], relay: str) -> None:
    """Run Snakemake and exit. `folder` is where the user gave the command."""
    sys.argv = ["snakemake", *arguments]
    prepare(folder, resources, relay)
    try:
        main()
    finally:  # its scheduler leaves a timer running, which Python would wait a second for
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):
                thread.cancel()
