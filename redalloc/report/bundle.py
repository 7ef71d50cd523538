"""Join a page's JavaScript modules into one script, since a lone file can import nothing.

Modules keep to a small part of the syntax: `import { a, b } from "./path.js";` with no renaming
and no cycle, and `export` before a `function`, a `const` or a `class`.
"""

import posixpath
import re
from collections.abc import Iterable
from importlib.resources import files

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:function|const|class) (\w+))", re.MULTILINE)


def source(path: str) -> str:
    """Return the text of a file, given its path below this package."""
    return files("redalloc.report").joinpath(path).read_text(encoding="utf-8")


def bundle(entries: Iterable[str]) -> str:
    """Return one module that runs these, each after those that it imports."""
    modules: dict[str, str] = {}

    def add(path: str) -> str:
        def link(match: re.Match[str]) -> str:
            target = posixpath.normpath(posixpath.join(posixpath.dirname(path), match[2]))
            return f"const {match[1]} = {add(target)};"

        name = f'modules["{path}"]'
        if path not in modules:
            text = _IMPORT.sub(link, source(path))
            exports = ", ".join(match[2] for match in _EXPORT.finditer(text))
            body = _EXPORT.sub(r"\1", text)
            modules[path] = f"{name} = await (async () => {{\n{body}return {{ {exports} }};\n}})();"
        return name

    for entry in entries:
        add(entry)
    return "\n".join(["const modules = {};", *modules.values()])
