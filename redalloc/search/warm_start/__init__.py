"""Good designs from each block's options alone, where blocks are in series."""
