"""The Pareto front: dominance, racing, ties and choosing from it."""
