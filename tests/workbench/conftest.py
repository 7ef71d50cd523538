"""A workbench on this machine's loopback address, in a folder of the test's own."""

import threading

import pytest

from redalloc.workbench.session import Session
from redalloc.workbench.web.server import Server
from tests.workbench.driving import Client


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "plant").mkdir()
    return tmp_path / "plant"


@pytest.fixture
def serve(folder):
    """Return `serve(text)`, which opens that study, or none, and gives a client of its server."""
    running = []

    def serve(text=None):
        if text is not None:
            (folder / "study.yaml").write_text(text, "utf-8")
        session = Session(folder if text is None else folder / "study.yaml")
        server = Server(session)
        thread = threading.Thread(target=server.serve)
        thread.start()
        running.append((session, server, thread))
        return Client(server.port, server.token, session)

    yield serve
    for session, server, thread in running:
        server.close()
        session.runner.close()
        thread.join()
