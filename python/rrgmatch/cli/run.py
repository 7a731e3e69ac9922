"""Run a study, from sampling to report.html. Other arguments go to Snakemake."""

import argparse
import os
import re
import shlex
import shutil
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from rrgmatch.cli.study_options import add_study_options, chosen_config
from rrgmatch.cli.tabulate import print_results

if TYPE_CHECKING:
    from rrgmatch.cli.launch.process import Outcome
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
    # Each job is a copy of this process and must keep to its own core. numpy reads these settings
    # only when it is first imported, so they come before the imports.
    os.environ.update(OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    from rrgmatch.cli.launch.lock import claim_folder, follow_unattended
    from rrgmatch.cli.launch.seal import Seal, asks_for_whole_study
    from rrgmatch.study.shards.schedule import Schedule

    schedule = Schedule(chosen_config(args))
    out = schedule.out
    _check_cluster_options(args, out)
    follow_unattended(out)
    _announce(schedule)
    usual = asks_for_whole_study(args.forwarded) and not (args.executor or args.profile)
    with claim_folder(out, unlocking="--unlock" in args.forwarded):
        seal = Seal(schedule) if usual else None
        if seal and seal.holds():
            print_results(out)
            return 0
        if seal and (doubt := seal.doubt()):
            print(f"{doubt} since the last report, so the outputs are made again.", file=sys.stderr)
            args.forwarded += ["--forcerun", "estimates"]
        outcome = _launch(args, schedule)
        if seal and outcome.finished:
            seal.renew()
    if outcome.finished and (usual or _report_is_current(out)):
        print_results(out, headline=not outcome.answered)
    return outcome.status


def _launch(args: argparse.Namespace, schedule: "Schedule") -> "Outcome":
    from rrgmatch.analysis.results import planned_contents
    from rrgmatch.cli.launch.command import executor_arguments, slurm_resources, study_arguments
    from rrgmatch.cli.launch.process import run_snakemake
    from rrgmatch.cli.launch.time_left import TimeLeft
    from rrgmatch.outputs.catalogue import panels
    from rrgmatch.study.shards.files import is_stored

    out = schedule.out
    executor = executor_arguments(args.executor or "rrgmatch-slurm" * args.slurm, args.profile)
    arguments = [*executor, *args.forwarded, *study_arguments(schedule.config, out)]
    resources = slurm_resources(args.partition, args.account)
    figures = panels(planned_contents({shard.task for shard in schedule.shards}))
    time_left = TimeLeft(schedule.jobs.values(), lambda shard: is_stored(out, shard), len(figures))
    command = shlex.join(["rrgmatch", *args.words])
    return run_snakemake(arguments, resources, out, command, time_left)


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
    from rrgmatch.study.plan.summary import describe_work
    from rrgmatch.study.shards.files import stray_files

    config, out = schedule.config, schedule.out
    work = describe_work(schedule.shards, schedule.inventory.missing)
    for path in stray_files(out):
        print(f"Ignoring {path}: that is not the name of a shard.", file=sys.stderr)
    print(f"Preset {config['preset']} in {out}: {work}.", file=sys.stderr)


def _report_is_current(out: Path) -> bool:
    report, study = out / "report.html", out / "study.json"
    return report.exists() and study.exists() and report.stat().st_mtime >= study.stat().st_mtime
