"""The Open-PSA Model Exchange Format: its fault trees read, and a design's tree written."""
