"""Print a study's jobs, CPU time, memory, disk and error bars, without running it."""

import argparse
from pathlib import Path

from rrgmatch.cli.study_options import add_study_options, chosen_config


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    add_study_options(parser)


def run(args: argparse.Namespace) -> int:
    """Print the budget of the whole study, and of what its output folder still lacks."""
    from rrgmatch.study.plan.grid import plan_shards
    from rrgmatch.study.plan.summary import describe_plan, describe_work
    from rrgmatch.study.shards.files import Inventory

    config = chosen_config(args)
    out = Path(config["out"]).expanduser()
    shards = plan_shards(config, out)
    print(f"Preset {config['preset']}\n\n{describe_plan(config, shards)}")
    inventory = Inventory(out, shards).sound()
    if inventory.results:
        print(f"\nIn {config['out']}: {describe_work(shards, inventory.missing)}")
    return 0
