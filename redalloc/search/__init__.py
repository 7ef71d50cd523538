"""From a study to its Pareto front."""
