"""The compiled simulator. Nothing in here allocates, prints or holds the GIL."""
