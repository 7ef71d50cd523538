"""From an equipment list to a study with a block for each row."""
