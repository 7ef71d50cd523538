"""Who may ask: this machine's browser, from the workbench's own page, with the token."""

import secrets

from starlette.datastructures import Headers, MutableHeaders, QueryParams
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = "127.0.0.1"
# The page and its scripts are the same for everyone, and hold no data.
_PUBLIC_PAGE = "/"
_PUBLIC_FOLDER = "/static/"
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; "
    "connect-src 'self'; frame-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'"
)
_HEADERS = {
    "content-security-policy": _POLICY,
    "x-content-type-options": "nosniff",
    "referrer-policy": "no-referrer",
    "cross-origin-resource-policy": "same-origin",
    "cache-control": "no-store",
}
_FORBIDDEN = 403


class Guard:
    """Middleware that every request passes. No cookie is used, since all ports share those."""

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self._app = app
        self._token = token.encode()
        self._hosts = [f"{LOOPBACK}:{port}", f"localhost:{port}"]
        if port == 80:
            self._hosts += [LOOPBACK, "localhost"]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        refusal = self._refusal(scope)
        app = JSONResponse({"errors": [refusal]}, _FORBIDDEN) if refusal else self._app
        await app(scope, receive, send_with_headers)

    def _refusal(self, scope: Scope) -> str | None:
        headers = Headers(scope=scope)
        host = ",".join(headers.getlist("host"))
        if host not in self._hosts:
            return f"The workbench answers only at {self._hosts[0]}."
        if any(origin != f"http://{host}" for origin in headers.getlist("origin")):
            return "The workbench answers only its own page."
        if scope["path"] == _PUBLIC_PAGE or scope["path"].startswith(_PUBLIC_FOLDER):
            return None
        # A frame can send no header.
        token = headers.get("x-token") or QueryParams(scope["query_string"]).get("token", "")
        if not secrets.compare_digest(token.encode("utf-8", "replace"), self._token):
            return "Open the address that `redalloc edit` printed, with its token."
        return None
