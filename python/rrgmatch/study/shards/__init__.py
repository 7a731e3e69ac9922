"""Third stage: computing, storing and finding shards."""
