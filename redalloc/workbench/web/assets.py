"""The page's own files, and those that it shares with the reports."""

from functools import cache
from pathlib import Path

from starlette.responses import Response

_PACKAGE = Path(__file__).parents[2]
_SHARED = ("workbench/page/**/*", "report/shell/*", "report/explorer/controls.css")
# Python would ask the Windows registry, where scripts are often plain text.
_TYPES = {".js": "text/javascript", ".css": "text/css"}
# A result runs apart from the workbench: it can neither read the editor nor ask the server.
_RESULT_POLICY = "sandbox allow-scripts allow-downloads; frame-ancestors 'self'"


def index_page() -> Response:
    return Response((_PACKAGE / "workbench/page/index.html").read_bytes(), media_type="text/html")


def static_file(name: str) -> Response:
    """`name` is a path below the package, which is only ever looked up in a list."""
    path = _files().get(name)
    if path is None:
        return Response(status_code=404)
    return Response(path.read_bytes(), media_type=_TYPES[path.suffix])


def result_page(page: bytes) -> Response:
    """The page gains the script that fits it into the workbench."""
    script = (_PACKAGE / "workbench/page/scripts/in_result.js").read_bytes()
    head, end, tail = page.rpartition(b"</body>")
    page = b'%s<script type="module">%s</script>%s%s' % (head, script, end, tail)
    headers = {"content-security-policy": _RESULT_POLICY}
    return Response(page, media_type="text/html", headers=headers)


@cache
def _files() -> dict[str, Path]:
    paths = (path for pattern in _SHARED for path in _PACKAGE.glob(pattern))
    return {path.relative_to(_PACKAGE).as_posix(): path for path in paths if path.suffix in _TYPES}
