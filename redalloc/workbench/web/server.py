"""Listening, on this machine's loopback address alone."""

import errno
import os
import secrets
import socket

import uvicorn

from redalloc.model.errors import StudyError
from redalloc.workbench.session import Session
from redalloc.workbench.web.app import make_app
from redalloc.workbench.web.guards import LOOPBACK

_SECONDS_TO_CLOSE = 2


class Server:
    """It listens as soon as it is made, so that its `address` can be opened before it serves."""

    def __init__(self, session: Session, port: int = 0) -> None:
        try:
            self._socket = socket.create_server((LOOPBACK, port))
        except OSError as error:
            cause = (
                "it is in use" if error.errno == errno.EADDRINUSE else os.strerror(error.errno or 0)
            )
            advice = "Choose another, or leave --port out."
            raise StudyError(f"--port {port}: cannot listen there: {cause}. {advice}") from None
        # Without this, each small answer would wait for the last one's acknowledgement.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.port = self._socket.getsockname()[1]
        self.token = secrets.token_urlsafe(32)
        self.address = f"http://{LOOPBACK}:{self.port}/?token={self.token}"
        config = uvicorn.Config(
            make_app(session, self.token, self.port),
            loop="asyncio",
            http="h11",
            ws="none",
            lifespan="off",
            log_config=None,
            log_level="error",
            access_log=False,
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_SECONDS_TO_CLOSE,
        )
        self._server = uvicorn.Server(config)

    def serve(self) -> None:
        """Answer until Ctrl-C, which is then raised as usual, or until `close`."""
        with self._socket:
            self._server.run([self._socket])

    def close(self) -> None:
        self._server.should_exit = True
