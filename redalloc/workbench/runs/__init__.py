"""Running a command in a child process, and following it."""
