"""What a search keeps: its archive of designs and the cache of outcomes."""
