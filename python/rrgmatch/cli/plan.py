"""Print a study's jobs, CPU time, memory, disk and error bars, without running it."""

import argparse
from pathlib import Path
from typing import Any


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options that choose a study, which `run` takes too."""
    presets = "quick (the default), standard, upsilon, constant, ensembles or paper"
    parser.add_argument("--preset", metavar="NAME", help=presets)
    several: dict[str, Any] = {"nargs": "+", "action": "extend", "default": []}
    files = "YAML settings to lay over the preset"
    names = ("--config-file", "--configfile", "--configfiles")
    parser.add_argument(*names, metavar="FILE", type=Path, help=files, **several)
    single = "single settings to lay over those, such as finite_size.cpu_hours=2"
    parser.add_argument("--config", "-C", metavar="KEY=VALUE", help=single, **several)
    parser.add_argument("--out", metavar="DIR", help="the output folder (default: results)")


def chosen_config(args: argparse.Namespace) -> dict[str, Any]:
    """Return the checked config that the options describe."""
    from rrgmatch.study.config.files import read_settings
    from rrgmatch.study.config.resolve import parse_assignment
    from rrgmatch.study.shards.records import config_for_folder

    flags = {key: value for key in ("preset", "out") if (value := getattr(args, key)) is not None}
    return config_for_folder(
        *map(read_settings, args.config_file), *map(parse_assignment, args.config), flags
    )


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
