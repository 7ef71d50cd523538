"""The report on a fault tree."""
