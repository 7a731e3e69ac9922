"""Print a study's jobs, CPU time, memory, disk and error bars, without running it."""

import argparse
from pathlib import Path

from rrgmatch.cli.study_options import add_study_options, chosen_config


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    add_study_options(parser)


def run(args: argparse.Namespace) -> int:
    """Print the budget of the whole study, and of what its output folder still lacks."""
    from rrgmatch.study.plan.budget import budget_table, describe_work
    from rrgmatch.study.plan.error_bars import error_table
    from rrgmatch.study.plan.grid import plan_shards
    from rrgmatch.study.plan.jobs import pack_jobs
    from rrgmatch.study.shards.inventory import take_inventory

    config = chosen_config(args)
    out = Path(config["out"]).expanduser()
    shards = plan_shards(config, out)
    print(f"Preset {config['preset']}\n")
    print(budget_table(pack_jobs(shards, **config["jobs"])))
    if config["finite_size"]:
        print(f"\n{error_table(shards, config)}")
    inventory = take_inventory(out, shards)
    inventory.require_sound()
    if inventory.results:
        print(f"\nIn {config['out']}: {describe_work(shards, inventory.missing)}")
    return 0
