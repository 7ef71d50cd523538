"""Consoles on which a user's text stays text: `[red]` and `:smile:` are printed as typed."""

from rich.console import Console

_WIDTH_OF_A_PIPE = 200


def stdout_console() -> Console:
    return _console(stderr=False)


def stderr_console() -> Console:
    return _console(stderr=True)


def _console(stderr: bool) -> Console:
    console = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        # A file or a pipe has no edge, and a table squeezed into 80 columns loses digits.
        console.width = max(console.width, _WIDTH_OF_A_PIPE)
    return console
