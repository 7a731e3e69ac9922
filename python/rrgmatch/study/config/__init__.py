"""First stage: from a config file as someone wrote it to a checked mapping."""
