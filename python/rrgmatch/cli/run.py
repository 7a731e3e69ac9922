"""Run a study, from sampling to report.html. Other arguments go to Snakemake."""

import argparse
import re
import shlex
import shutil
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from rrgmatch.cli.study_options import add_study_options, chosen_config

if TYPE_CHECKING:
    from rrgmatch.study.shards.schedule import Schedule


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    add_study_options(parser)
    parser.add_argument("--slurm", action="store_true", help="submit the sampling jobs to SLURM")
    parser.add_argument("--partition", help="the SLURM partition (default: the cluster's)")
    parser.add_argument("--account", help="the SLURM account (default: yours)")
    parser.add_argument("--executor", "-e", metavar="NAME", help="a Snakemake executor, as it is")
    parser.add_argument("--profile", metavar="DIR", help="a Snakemake profile of your own")
    parser.set_defaults(forwarded=[])


def run(args: argparse.Namespace) -> int:
    """Check the study, hand it to Snakemake, and print the headline results."""
    from rrgmatch.cli.launch.command import executor_arguments, slurm_resources, study_arguments
    from rrgmatch.cli.launch.lock import claim_folder, follow_unattended
    from rrgmatch.cli.launch.process import run_snakemake
    from rrgmatch.cli.launch.time_left import TimeLeft
    from rrgmatch.study.shards.inventory import is_stored
    from rrgmatch.study.shards.schedule import Schedule

    config = chosen_config(args)
    schedule = Schedule(config)
    out = schedule.out
    _check_cluster_options(args, out)
    resources = slurm_resources(args.partition, args.account)
    executor = executor_arguments(args.executor or "rrgmatch-slurm" * args.slurm, args.profile)
    follow_unattended(out)
    _announce(schedule)
    with claim_folder(out, unlocking="--unlock" in args.forwarded):
        arguments = [*executor, *args.forwarded, *study_arguments(config, out)]
        command = shlex.join(["rrgmatch", *args.words])
        time_left = TimeLeft(schedule.jobs.values(), lambda shard: is_stored(out, shard))
        outcome = run_snakemake(arguments, resources, out, command, time_left)
    if outcome.finished:
        _conclude(out)
    return outcome.status


def _check_cluster_options(args: argparse.Namespace, out: Path) -> None:
    from rrgmatch.cli.launch.command import SLURM_EXECUTORS
    from rrgmatch.cli.launch.slurm.commands import check_slurm_folder

    if args.slurm and shutil.which("sbatch") is None:
        raise ValueError("--slurm needs sbatch, which is not on the PATH; is this a login node?")
    if args.slurm or args.executor in SLURM_EXECUTORS:
        check_slurm_folder(out)
    elif (args.partition or args.account) and not args.profile:
        raise ValueError("--partition and --account need --slurm")
    if args.executor == "slurm" and re.search(r"[,\s]", args.account or ""):
        raise ValueError("--executor slurm would split that --account in two; use --slurm instead")


def _announce(schedule: "Schedule") -> None:
    from rrgmatch.study.plan.budget import describe_work
    from rrgmatch.study.shards.inventory import stray_files, take_inventory

    config, out, shards = schedule.config, schedule.out, schedule.shards
    inventory = take_inventory(out, shards)
    inventory.require_sound()
    for path in stray_files(out):
        print(f"Ignoring {path}: that is not the name of a shard.", file=sys.stderr)
    work = describe_work(shards, inventory.missing)
    print(f"Preset {config['preset']} in {out}: {work}.", file=sys.stderr)


def _conclude(out: Path) -> None:
    from rrgmatch.cli.tabulate import print_results

    report, study = out / "report.html", out / "study.json"
    if report.exists() and study.exists() and report.stat().st_mtime >= study.stat().st_mtime:
        print_results(out)
