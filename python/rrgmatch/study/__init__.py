"""A study, in the order data flows: config, plan, shards, estimates, fits, outputs."""
