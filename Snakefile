"""config -> plan -> shards -> estimates -> fits -> tables, figures, report (docs/workflow.md)"""

import sys

from rrgmatch.study.plan.schedule import open_schedule

SCHEDULE = open_schedule(config)
CONFIG = SCHEDULE.config  # the preset with the user's settings, checked
OUT = SCHEDULE.out  # a pathlib.Path
PYTHON = sys.executable


include: "workflow/rules/shards.smk"
include: "workflow/rules/estimates.smk"
include: "workflow/rules/outputs.smk"


rule all:
    default_target: True
    input:
        OUT / "report.html",
    localrule: True
