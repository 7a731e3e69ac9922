"""Tabulate a study that is still running, or was stopped, from the results it has so far."""

import argparse
import shutil
import sys
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    parser.add_argument("--out", metavar="DIR", default="results", help="the study's folder")
    parser.add_argument("--report", action="store_true", help="also make figures and a report")


def run(args: argparse.Namespace) -> int:
    """Write the tables under OUT/partial, where a running study does not write."""
    from rrgmatch.outputs import steps
    from rrgmatch.study.config.files import read_settings
    from rrgmatch.study.config.resolve import resolve_config
    from rrgmatch.study.estimates import write_estimates
    from rrgmatch.study.plan.grid import plan_shards
    from rrgmatch.study.shards.files import Inventory
    from rrgmatch.study.shards.records import latest_serial, record_path

    out = Path(args.out).expanduser()
    if not (serial := latest_serial(out)):
        raise ValueError(f"no study has been started in {out}")
    config = resolve_config(read_settings(record_path(out, serial)))
    shards = plan_shards(config, out)
    inventory = Inventory(out, shards)
    for fault in inventory.faults:
        print(f"Left out: {fault}", file=sys.stderr)
    if not inventory.results:
        raise ValueError(f"none of the {len(shards):,} shards is in {out} yet")
    state = "Partial" if inventory.missing else "Complete"
    print(f"{state}: {len(shards) - len(inventory.missing)} of {len(shards)} shards.")
    folder = out / "partial"
    shutil.rmtree(folder, ignore_errors=True)
    write_estimates(folder, config, inventory, args.typed)
    steps.tabulate(folder, home=out)
    if args.report:
        steps.draw(folder)
        steps.report(folder)
    print_results(folder)
    return 0


def print_results(folder: Path, *, headline: bool = True) -> None:
    """Print the headline results and where the rest is."""
    from rrgmatch.outputs.study import open_study

    if headline:
        print(f"\n{open_study(folder).headline}\n")
    for label, name in (("Report", "report.html"), ("Tables", "tables"), ("Figures", "figures")):
        if (folder / name).exists():
            print(f"{label + ':':9}{folder / name}")
