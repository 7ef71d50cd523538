"""The parts of a model that lie outside its fault trees, such as event trees.

They are set aside unread, and only searched for what they would do to the gate that is analysed.
"""

from collections.abc import Collection, Sequence

from redalloc.files.open_psa.definitions import Definitions
from redalloc.files.open_psa.grammar import CONTAINERS, EVENTS, UNSUPPORTED, refuse_unsupported
from redalloc.files.open_psa.markup import Element
from redalloc.files.problems import Problems

_SUBSTITUTION = "define-substitution"
_OUTSIDE_FAULT_TREES = (
    "define-event-tree",
    "define-initiating-event",
    "define-initiating-event-group",
    "define-rule",
    "define-consequence",
    "define-consequence-group",
    "define-extern-library",
    "define-extern-function",
    _SUBSTITUTION,
)
# An event tree's instructions that redefine something along a sequence, and among which names.
_INSTRUCTIONS = {
    "set-gate": "event",
    "set-house-event": "event",
    "set-basic-event": "event",
    "set-parameter": "parameter",
}


def set_aside(root: Element) -> list[Element]:
    """Take these parts out of a file's elements, and return them."""
    parts = []
    for element in root.descendants():
        if element.tag in CONTAINERS:
            children = element.children
            parts += [child for child in children if child.tag in _OUTSIDE_FAULT_TREES]
            element.children = [
                child for child in children if child.tag not in _OUTSIDE_FAULT_TREES
            ]
    return parts


def check_unread(
    parts: Sequence[Element],
    definitions: Definitions,
    used: Collection[Element],
    problems: Problems,
) -> None:
    """Refuse a substitution on a `used` definition, and warn of an event tree that changes one."""
    warned: set[Element] = set()

    def used_definition(element: Element, space: str) -> Element | None:
        found = definitions.find(element.attributes.get("name", ""), space=space)
        return found.element if found and found.element in used else None

    for part in parts:
        for element in part.descendants():
            if part.tag == _SUBSTITUTION and element.tag in (*EVENTS, "event"):
                # A name that is not found from here may be private to the tree around it.
                is_known = definitions.find(element.attributes.get("name", ""))
                if not is_known or used_definition(element, "event"):
                    refuse_unsupported(part, problems)
            elif element.tag in _INSTRUCTIONS:
                changed = used_definition(element, _INSTRUCTIONS[element.tag])
                if changed and changed not in warned:
                    warned.add(changed)
                    problems.warnings.append(
                        f"{element.place}: event trees are not read, so this change is not made. "
                        f"The definition at {changed.file}:{changed.line} is used."
                    )


def unread_notes(parts: Sequence[Element]) -> list[str]:
    kinds = list(dict.fromkeys(UNSUPPORTED[part.tag] for part in parts))
    if not kinds:
        return []
    return [
        f"The model's {' and '.join(kinds)} are not read. "
        "The figures are those of this gate alone, as its fault tree defines it."
    ]
