# From the estimates to the fits, tables, figures and report.

from rrgmatch.study.outputs import FIGURES, TABLE_FILES


rule tables:
    input:
        rules.estimates.output,
    output:
        [OUT / "tables" / name for name in TABLE_FILES],
    log:
        OUT / "logs" / "tables.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        command=lambda wildcards: stage("outputs", "tabulate"),
    shell:
        "{params.command:q} >{log:q} 2>&1"


rule figures:
    input:
        rules.tables.output,
    output:
        [OUT / "figures" / f"{name}.pdf" for name in FIGURES],
        [captioned(name) for name in FIGURES],
    log:
        OUT / "logs" / "figures.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        command=lambda wildcards: stage("outputs", "draw"),
    shell:
        "{params.command:q} >{log:q} 2>&1"


rule report_page:
    input:
        rules.figures.output,
    output:
        OUT / "report.html",
    log:
        OUT / "logs" / "report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        command=lambda wildcards: stage("outputs", "report"),
    shell:
        "{params.command:q} >{log:q} 2>&1"
