"""The report on one simulated design."""
