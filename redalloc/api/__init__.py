"""The functions and result types that `redalloc` exports."""
