"""A study file as text: reading it again quickly, and changing no more than was edited."""
