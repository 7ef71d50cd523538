"""`redalloc edit`: a local page in which a study is built and run."""
