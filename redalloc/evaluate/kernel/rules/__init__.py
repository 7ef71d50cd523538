"""The rules of docs/model.md, each in one file."""
