"""Several plants on common random numbers: their differences, and what is built on those."""
