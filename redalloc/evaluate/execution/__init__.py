"""Where the work runs: this machine's threads, or a cluster."""
