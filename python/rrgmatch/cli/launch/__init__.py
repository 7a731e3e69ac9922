"""Running Snakemake on behalf of `rrgmatch run`."""
