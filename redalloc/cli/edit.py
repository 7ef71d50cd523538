"""`redalloc edit`: open the workbench in a browser."""

import contextlib
import gc
import signal
import threading
from pathlib import Path
from typing import Annotated

import typer

from redalloc.cli.options import tell

_OBJECTS_BETWEEN_COLLECTIONS = 100_000

Study = Annotated[
    Path | None,
    typer.Argument(metavar="[STUDY]", help="A study file, new or not, or a folder to work in."),
]
NoBrowser = Annotated[bool, typer.Option("--no-browser", help="Only print the page's address.")]
Port = Annotated[
    int | None,
    typer.Option(metavar="N", min=0, max=65535, help="The port to listen on. Default: a free one."),
]


def edit(study: Study = None, no_browser: NoBrowser = False, port: Port = None) -> None:
    """Build and run a study in a browser, on a page that only this machine can reach."""
    from redalloc.workbench.session import Session
    from redalloc.workbench.web.server import Server

    session = Session(study)
    server = Server(session, port or 0)
    # An edit makes many objects and few cycles, and the collector's passes would hold it up.
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # However it is ended, as by closing its terminal, unsaved work is kept.
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), lambda *_: server.close())
    try:
        with contextlib.suppress(KeyboardInterrupt):
            print(server.address, flush=True)
            tell(f"The workbench is working in {session.folder.path}. Ctrl-C ends it.")
            if not no_browser:
                # Some browsers do not return until they are closed.
                threading.Thread(target=_open, args=[server.address], daemon=True).start()
            server.serve()
    finally:
        if kept := session.close():
            tell(f"Your unsaved work is in {kept}.")


def _open(address: str) -> None:
    import webbrowser

    if not webbrowser.open(address):
        tell("No browser was found. Open that address in one.")
