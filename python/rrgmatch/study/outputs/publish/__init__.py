"""docs/results.md, from a standard study and a dedicated finite-size study."""
