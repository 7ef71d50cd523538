"""From a design to its outcome: Monte Carlo, importance sampling and exact methods."""
