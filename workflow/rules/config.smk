# A record of each config that the output folder is run with, and of its plan.

from rrgmatch.study.plan.grid import keep_plan
from rrgmatch.study.shards.records import record_path, record_text


onstart:  # before any job, and neither in a dry run nor within a cluster's job
    keep_plan(CONFIG, OUT, SCHEDULE.shards)


rule record_config:
    output:
        record_path(OUT, "{serial}"),
    log:
        OUT / "logs" / "config" / "{serial}.log",
    priority: 1  # `rrgmatch tabulate` reads it while the other jobs run
    localrule: True
    conda:
        ENVIRONMENT
    params:
        text=lambda wildcards: record_text(CONFIG),
    shell:
        "printf %s {params.text:q} >{output:q} 2>{log:q}"
