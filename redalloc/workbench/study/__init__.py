"""The open study: its edits, its history, its file, and what the page shows of it."""
