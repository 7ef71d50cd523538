"""The explorer: one page on which to choose a design from a finished search."""
