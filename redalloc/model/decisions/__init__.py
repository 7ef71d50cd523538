"""The decisions that a design settles. `kinds` lists them, and `base` says what each must give."""
