# sample -> estimates -> theory -> fit -> tables -> figures -> report (docs/workflow.md)


include: "workflow/rules/study.smk"  # defines CONFIG, and OUT as a pathlib.Path
include: "workflow/rules/config.smk"
include: "workflow/rules/shards.smk"
include: "workflow/rules/estimates.smk"
include: "workflow/rules/outputs.smk"


rule all:
    default_target: True
    input:
        # Asked for the report alone, Snakemake would overlook a missing table, figure or shard.
        [OUT / name for name in output_files(CONTENTS)],
        prerequisites,
    localrule: True
