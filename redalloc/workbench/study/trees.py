"""A study's tree on its way to the page and back.

A mapping travels as {"pairs": [...]}, since a JavaScript object would reorder names such as "101".
Every scalar is the text that was typed, or null. The page may also send {"yaml": text}.
"""

from typing import Any

from redalloc.files.problems import Problems
from redalloc.files.study.tree import clean, from_yaml
from redalloc.model.errors import StudyError, located


def packed(tree: Any) -> Any:
    if isinstance(tree, dict):
        return {"pairs": [[name, packed(value)] for name, value in tree.items()]}
    if isinstance(tree, list | tuple):
        return [packed(value) for value in tree]
    if isinstance(tree, float):
        return f"{tree:.15g}"
    if isinstance(tree, bool):
        return str(tree).lower()
    return None if tree is None else str(tree)


def unpacked(value: Any) -> Any:
    if isinstance(value, list):
        return [unpacked(each) for each in value]
    if not isinstance(value, dict):
        return None if value is None else clean(str(value))
    if "yaml" in value:
        return _typed(value["yaml"])
    return {clean(name): unpacked(each) for name, each in value["pairs"]}


def _typed(text: str) -> Any:
    problems = Problems("")
    try:
        tree = from_yaml(text, problems, ("",))
        problems.raise_if_any()
    except StudyError as error:
        raise StudyError(f"{text[:60]}: {located(error)[0].cause}") from None
    return tree
