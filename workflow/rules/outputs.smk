# From the estimates to the theory, fits, tables, figures and report. A step has a hash of its
# source code as a parameter, so it runs again when that code changes.

from rrgmatch.analysis.results import planned_contents
from rrgmatch.outputs.catalogue import FIT_FILES, output_files, panels, table_files

CONTENTS = planned_contents({shard.task for shard in SCHEDULE.shards})
PANELS = panels(CONTENTS).values()


rule theory:
    input:
        rules.estimates.output,
    output:
        OUT / "tables" / "theory.csv",
    log:
        OUT / "logs" / "theory.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 4
    params:
        command=command("outputs", "theory"),
        code=CODE["numbers"],
    shell:
        "{params.command:q} --processes {threads} >{log:q} 2>&1"


rule fit:
    input:
        rules.estimates.output,
        rules.theory.output,
    output:
        [OUT / "tables" / name for name in FIT_FILES],
    log:
        OUT / "logs" / "fit.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        command=command("outputs", "fit"),
        code=CODE["numbers"],
    shell:
        "{params.command:q} >{log:q} 2>&1"


rule tables:
    input:
        rules.fit.output,
    output:
        [OUT / "tables" / name for name in table_files(CONTENTS)],
    log:
        OUT / "logs" / "tables.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        command=command("outputs", "tables"),
        code=CODE["numbers"],
    shell:
        "{params.command:q} >{log:q} 2>&1"


rule figures:
    input:
        rules.tables.output,
    output:
        [OUT / "figures" / f"{panel.name}.pdf" for panel in PANELS],
        [captioned(panel) for panel in PANELS],
    log:
        OUT / "logs" / "figures.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 4
    params:
        command=command("outputs", "draw"),
        code=CODE["drawings"],
    shell:
        "{params.command:q} --processes {threads} >{log:q} 2>&1"


rule report_page:
    input:
        rules.tables.output,
        rules.figures.output,
    output:
        OUT / "report.html",
    log:
        OUT / "logs" / "report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        command=command("outputs", "report"),
        code=CODE["drawings"],
    shell:
        "{params.command:q} >{log:q} 2>&1"
