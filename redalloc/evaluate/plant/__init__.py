"""From a design to its plant, and from the plant to the kernel's tables."""
