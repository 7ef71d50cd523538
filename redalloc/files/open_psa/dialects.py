"""XFTA's dialect of Open-PSA, put into the specification's terms.

Messages still name each element as it was written.
"""

from redalloc.files.open_psa.markup import Element

MISSION_TIME = "system-mission-time"

_SYNONYMS = {"open-psa": "opsa-mef", "mission-time": MISSION_TIME}
_HOLDERS_OF_VALUES = ("define-basic-event", "define-parameter")
_HOLDERS_OF_LOGIC = ("define-gate", "define-house-event")


def standardize(root: Element) -> None:
    """Rewrite in place each form that has only one possible meaning."""
    for element in root.descendants():
        if element.tag in _SYNONYMS:
            _rename(element, _SYNONYMS[element.tag])
    for element in root.descendants():
        if element.tag in _HOLDERS_OF_LOGIC:
            _spell_constants(element, "constant")
        elif element.tag in _HOLDERS_OF_VALUES:
            _spell_constants(element, "bool")
        elif element.tag == "Weibull":
            _add_time_shift(element)


def _rename(element: Element, tag: str) -> None:
    element.written_as = element.tag
    element.tag = tag


def _spell_constants(definition: Element, tag: str) -> None:
    """True and false are a `constant` in a formula, and a `bool` in an expression."""
    pending = list(definition.children)
    while pending:
        element = pending.pop()
        if element.tag in ("true", "false") and not element.attributes:
            element.attributes["value"] = element.tag
        elif element.tag not in ("bool", "constant"):
            # A definition within another is a mistake, which the grammar reports.
            if not element.tag.startswith("define-"):
                pending.extend(element.children)
            continue
        _rename(element, tag)


def _add_time_shift(weibull: Element) -> None:
    """A scale, a shape and the mission time are a Weibull law with no shift."""
    arguments = weibull.children
    if len(arguments) == 3 and arguments[-1].tag == MISSION_TIME:
        arguments.insert(2, Element("float", {"value": "0"}, weibull.file, weibull.line))
