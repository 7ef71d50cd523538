"""New values as YAML, in the style of the examples."""

import json
import re
from typing import Any

# Whatever the reader would not give back as the same text, in brackets or outside them.
_NEEDS_QUOTES = re.compile(
    r"""^(|null|Null|NULL|~|<<|=)$|^[\s!&*|>'"%@`?]|^-(\s|--|$)|^\.\.\.|[\[\]{},:#]|\s$"""
)
_JSON_WORD = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|true|false")
# JSON leaves these as they are, but YAML takes them for line breaks or refuses them.
_UNPRINTABLE = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff\ud800-\udfff]")
_LONGEST_LINE = 100
_STEP = 2


def name_text(name: str, is_json: bool = False) -> str:
    if not is_json and name.isprintable() and not _NEEDS_QUOTES.search(name):
        return name
    quoted = json.dumps(name, ensure_ascii=False)
    return _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", quoted)


def flow_text(value: Any, is_json: bool = False) -> str:
    """Return a value on one line."""
    if isinstance(value, dict):
        pairs = (f"{name_text(k, is_json)}: {flow_text(v, is_json)}" for k, v in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list):
        return f"[{', '.join(flow_text(each, is_json) for each in value)}]"
    if value is None:
        return "null"
    return value if _JSON_WORD.fullmatch(value) else name_text(value, is_json)


def value_text(value: Any, indentation: int, open_levels: int = 0) -> str:
    """Return what follows a block key's colon. So many levels get a line for each entry."""
    flow = flow_text(value)
    is_long = indentation + len(flow) > _LONGEST_LINE
    if not (isinstance(value, dict | list) and value and (open_levels > 0 or is_long)):
        return f" {flow}"
    indentation += _STEP
    if isinstance(value, list):
        rows = [element_text(each, indentation) for each in value]
    else:
        rows = [entry_text(k, v, indentation, open_levels - 1) for k, v in value.items()]
    return "".join(f"\n{' ' * indentation}{row}" for row in rows)


def entry_text(name: str, value: Any, indentation: int, open_levels: int = 0) -> str:
    return f"{name_text(name)}:{value_text(value, indentation, open_levels)}"


def element_text(value: Any, indentation: int) -> str:
    return f"- {value_text(value, indentation).lstrip()}"
