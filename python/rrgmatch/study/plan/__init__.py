"""Second stage: from a config to its points, shards and jobs. Nothing is sampled here."""
