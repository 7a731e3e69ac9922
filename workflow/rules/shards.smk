# Sampling: one rule for each part of the study. A job computes some of the part's
# (problem, law, z, N or length, seed) points, and stores a shard for each.

from rrgmatch.study.plan.tasks import PARTS


wildcard_constraints:
    job="[0-9a-f]+",
    round=r"\d+",


for part in PARTS:

    rule:
        name:
            f"sample_{part}"
        output:
            touch(SCHEDULE.receipt(part, "{job}", "{round}")),
        log:
            OUT / "logs" / part / "{job}.{round}.log",
        conda:
            ENVIRONMENT
        threads: CONFIG["jobs"]["threads"]
        resources:
            mem_mb=lambda wildcards, attempt: planned(wildcards).mem_mb(attempt),
            runtime=lambda wildcards, attempt: planned(wildcards).runtime(attempt),
        params:
            command=lambda wildcards: stage("shards.compute"),
            shards=lambda wildcards: [shard.path for shard in planned(wildcards).shards],
        shell:
            "{params.command:q} {threads} {params.shards:q} >{log:q} 2>&1"
