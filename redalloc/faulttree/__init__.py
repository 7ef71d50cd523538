"""Decision diagrams, cut sets and importance."""
