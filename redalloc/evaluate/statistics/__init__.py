"""From histories to estimates: outcomes, prices, intervals and spreads."""
