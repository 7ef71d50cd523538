"""Plants in which no unit waits: each unit's renewal equations, and the units combined."""
