"""Monte Carlo samplers. Each returns a Tally drawn from a stream named by its parameters."""
