"""Result documents, their tables, and writing them to a folder."""
