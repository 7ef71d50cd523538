"""Exact methods: closed forms and Markov chains."""
