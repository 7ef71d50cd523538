"""Closed forms and Markov chains, for the designs that have them."""
