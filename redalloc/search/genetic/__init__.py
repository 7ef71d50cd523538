"""NSGA-II: chromosomes, operators and the generations."""
