"""Importance sampling: probes that force failures from a plain history's states."""
