# Merging the shards of each point.

import os
import shlex

from rrgmatch.study.estimates.gather import COMMAND_VARIABLE

os.environ.setdefault(COMMAND_VARIABLE, shlex.join(["snakemake", *sys.argv[1:]]))


def prerequisites(wildcards):
    """This config's record, then the receipts of its jobs."""
    return without_traceback(lambda: [SCHEDULE.record, *SCHEDULE.receipts])


rule estimates:
    input:
        prerequisites,
    output:
        OUT / "tables" / "estimates.csv",
        OUT / "tables" / "fields.csv",
        OUT / "study.json",
    log:
        OUT / "logs" / "estimates.log",
    localrule: True
    shell:
        "{PYTHON:q} -m rrgmatch.study.estimates.gather {OUT:q} {input[0]:q} >{log:q} 2>&1"
