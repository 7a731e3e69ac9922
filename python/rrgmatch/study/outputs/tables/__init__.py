"""The tidy tables: everything that is computed from the estimates and the theory."""
