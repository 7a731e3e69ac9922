"""Fourth stage: merging shards into one estimate per point."""
