# What the rules share. The study is a preset under the settings of --configfile and --config.

import os
import shlex
import sys

from snakemake.settings.types import DeploymentMethod

from rrgmatch.cli.launch import relay
from rrgmatch.outputs.catalogue import code_digests
from rrgmatch.study.estimates import COMMAND_VARIABLE
from rrgmatch.study.shards.schedule import Schedule


def without_traceback(call):
    """Stop with one message if the user's config or output folder is at fault."""
    try:
        return call()
    except ValueError as error:
        sys.exit(f"rrgmatch: {error}")


SCHEDULE = without_traceback(lambda: Schedule(config))  # our SLURM executor reads this too
CONFIG = SCHEDULE.config
OUT = SCHEDULE.out
CODE = code_digests()

# Each rule's `conda:` tells readers and `snakemake --lint` what rrgmatch can be built in. No rule
# needs it to run: each calls the Python that runs Snakemake, where the compiled rrgmatch is.
# So conda is switched off, even if a site's profile asks for it.
ENVIRONMENT = "../../envs/rrgmatch.yaml"
deployment = workflow.deployment_settings
if DeploymentMethod.CONDA in deployment.deployment_method:
    deployment.deployment_method = set(deployment.deployment_method) - {DeploymentMethod.CONDA}
    logger.warning(
        "rrgmatch: --sdm conda changes nothing, since jobs use the Python that runs Snakemake. To "
        "use conda, activate envs/rrgmatch.yaml and install rrgmatch there (docs/cluster.md)."
    )

os.environ.setdefault(COMMAND_VARIABLE, shlex.join(["snakemake", *sys.argv[1:]]))


def command(module, *words):
    """The parameter that runs a module of rrgmatch on the output folder.

    Snakemake runs a job again when a parameter changes, unless the parameter is a function of
    `output`. This one is, so that another Python or a moved folder does not count as a change.
    """
    python = [sys.executable, "-m"]
    if relay.ADDRESS_VARIABLE in os.environ:  # `rrgmatch run` starts the job, which saves imports
        python.append(relay.__name__)
    return lambda wildcards, output: [*python, f"rrgmatch.{module}", *words, str(OUT)]


def planned(wildcards):
    """The job that a sampling rule's wildcards name."""
    return without_traceback(lambda: SCHEDULE.job(dict(wildcards.items())))


def prerequisites(wildcards):
    """This config's record, then the receipts of its jobs."""
    return without_traceback(lambda: [SCHEDULE.record, *SCHEDULE.receipts])


def captioned(panel):
    image = OUT / "figures" / f"{panel.name}.png"
    return report(image, f"../report/{panel.caption_file.name}", category=panel.group)
