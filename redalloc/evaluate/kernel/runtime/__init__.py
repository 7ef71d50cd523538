"""What the rules stand on: compiling, pointers, random times and the agenda."""
