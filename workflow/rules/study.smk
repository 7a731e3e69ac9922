# What the rules share. The study is a preset under the settings of --configfile and --config.

import os
import shlex
import sys

from rrgmatch.study.estimates.gather import COMMAND_VARIABLE
from rrgmatch.study.shards.schedule import Schedule


def without_traceback(call):
    """Stop with one message if the user's config or output folder is at fault."""
    try:
        return call()
    except ValueError as error:
        sys.exit(f"rrgmatch: {error}")


SCHEDULE = without_traceback(lambda: Schedule(config))
CONFIG = SCHEDULE.config
OUT = SCHEDULE.out
ENVIRONMENT = "../../envs/rrgmatch.yaml"  # used only with --sdm conda

os.environ.setdefault(COMMAND_VARIABLE, shlex.join(["snakemake", *sys.argv[1:]]))


def stage(module, *words):
    """The command that runs a module of rrgmatch.study on the output folder."""
    return [sys.executable, "-m", f"rrgmatch.study.{module}", *words, str(OUT)]


def planned(wildcards):
    if wildcards.job not in SCHEDULE.jobs:
        sys.exit("rrgmatch: the config changed after this job was submitted; run again")
    return SCHEDULE.jobs[wildcards.job]


def prerequisites(wildcards):
    """This config's record, then the receipts of its jobs."""
    return without_traceback(lambda: [SCHEDULE.record, *SCHEDULE.receipts])


def captioned(name):
    return report(OUT / "figures" / f"{name}.png", f"../report/{name}.rst", category="Figures")
