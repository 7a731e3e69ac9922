"""Run a study, from sampling to report.html. Other arguments go to Snakemake."""

import argparse
import os
import re
import shutil
import sys
from pathlib import Path

from rrgmatch.cli import plan
from rrgmatch.cli.tabulate import print_results


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    plan.add_arguments(parser)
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
    from rrgmatch.cli.launch.lock import claim_folder
    from rrgmatch.cli.launch.seal import Seal, asks_for_whole_study
    from rrgmatch.study.plan.summary import describe_work
    from rrgmatch.study.shards.files import stray_files
    from rrgmatch.study.shards.schedule import Schedule

    schedule = Schedule(plan.chosen_config(args))
    out = schedule.out
    _check_cluster_options(args, out)
    usual = asks_for_whole_study(args.forwarded) and not (args.executor or args.profile)
    with claim_folder(out, unlocking="--unlock" in args.forwarded) as lock:
        work = describe_work(schedule.shards, schedule.inventory.missing)
        for path in stray_files(out):
            print(f"Ignoring {path}: that is not the name of a shard.", file=sys.stderr)
        print(f"Preset {schedule.config['preset']} in {out}: {work}.", file=sys.stderr)
        seal = Seal(schedule) if usual else None
        if seal and seal.holds():
            print_results(out)
            return 0
        if seal and (doubt := seal.doubt()):
            print(f"{doubt} since the last report, so the outputs are made again.", file=sys.stderr)
            args.forwarded += ["--forcerun", "estimates"]
        from rrgmatch.cli.launch.process import run_snakemake
        from rrgmatch.cli.launch.progress import Progress

        progress = Progress(schedule)
        status = run_snakemake(args, schedule, progress, lock)
        finished = status == 0 and progress.begun
        if seal and finished:
            seal.renew()
    if finished and (usual or _report_is_current(out)):
        print_results(out, headline=not progress.answered)
    return status


def _check_cluster_options(args: argparse.Namespace, out: Path) -> None:
    from rrgmatch.cli.launch.slurm.commands import SLURM_EXECUTORS, check_slurm_folder

    if args.slurm and shutil.which("sbatch") is None:
        raise ValueError("--slurm needs sbatch, which is not on the PATH; is this a login node?")
    if args.slurm or args.executor in SLURM_EXECUTORS:
        check_slurm_folder(out)
    elif (args.partition or args.account) and not args.profile:
        raise ValueError("--partition and --account need --slurm")
    if args.executor == "slurm" and re.search(r"[,\s]", args.account or ""):
        raise ValueError("--executor slurm would split that --account in two; use --slurm instead")


def _report_is_current(out: Path) -> bool:
    report, study = out / "report.html", out / "study.json"
    return report.exists() and study.exists() and report.stat().st_mtime >= study.stat().st_mtime
