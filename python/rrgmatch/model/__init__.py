"""Values that every layer shares: problems, weight laws, estimates and argument checks."""
