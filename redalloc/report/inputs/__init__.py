"""A study's inputs as tables, with each value in the unit in which it was typed."""
