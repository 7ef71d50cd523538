"""Markov chains: their states, and their probabilities over the mission."""
