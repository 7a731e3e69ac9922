# The study: a preset under the settings of --configfile and --config.

import sys

from rrgmatch.study.shards.records import record_path, record_text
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
PYTHON = sys.executable


rule record_config:
    output:
        record_path(OUT, "{serial}"),
    log:
        OUT / "logs" / "config" / "{serial}.log",
    priority: 1  # `rrgmatch tabulate` reads it while the other jobs run
    localrule: True
    params:
        text=lambda wildcards: record_text(CONFIG),
    shell:
        "printf %s {params.text:q} >{output:q} 2>{log:q}"
