"""Writing a fault tree as an Open-PSA model."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from redalloc.files.problems import printable
from redalloc.model.fault_tree import FaultTree, Formula


class Law(NamedTuple):
    """A built-in with its arguments before the time, in hours, or a `float` with its value."""

    tag: str
    arguments: tuple[float, ...]


def open_psa_text(
    tree: FaultTree, laws: Sequence[Law], name: str, hours: float, remarks: Mapping[str, str]
) -> str:
    """Return a coherent tree as XML. The `remarks` become its attributes.

    The format has no place for a mission, so it is written as the parameter `mission`. The file
    then gives the same probability in any tool, whatever that tool's own mission time.
    """
    shown = [*tree.events, *(gate.name or "gate" for gate in tree.gates[:-1])]
    shown.append(tree.gates[-1].name or "top")
    names = _Identifiers()
    ids = [names.add(each) for each in shown]
    root = Element("opsa-mef")
    body = _define(root, "fault-tree", _Identifiers().add(name), name)
    if remarks:
        attributes = SubElement(body, "attributes")
        for topic, text in remarks.items():
            SubElement(attributes, "attribute", name=topic, value=printable(text))
    for node, gate in reversed(list(enumerate(tree.gates, len(tree.events)))):
        label = gate.name or ids[node]
        _formula(_define(body, "gate", ids[node], label), gate, body, names, ids, len(tree.events))
    data = SubElement(root, "model-data")
    for node, (tag, arguments) in enumerate(laws):
        holder = _define(data, "basic-event", ids[node], shown[node])
        holder = holder if tag == "float" else SubElement(holder, tag)
        for argument in arguments:
            SubElement(holder, "float", value=repr(float(argument)))
        if tag != "float":
            SubElement(holder, "parameter", name="mission")
    if any(law.tag != "float" for law in laws):
        mission = SubElement(data, "define-parameter", name="mission", unit="hours")
        SubElement(mission, "float", value=repr(float(hours)))
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'


class _Identifiers:
    """Names that every tool accepts, and that differ even to one that ignores letter case."""

    def __init__(self) -> None:
        self._uses: dict[str, int] = {}

    def add(self, name: str) -> str:
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        stem = "-".join(re.findall(r"\w+", plain))[:150]
        stem = identifier = stem if stem[:1].isalpha() else f"_{stem}"
        while identifier.lower() in self._uses:
            self._uses[stem.lower()] += 1
            identifier = f"{stem}_{self._uses[stem.lower()]}"
        self._uses[identifier.lower()] = 1
        return identifier


def _define(parent: Element, kind: str, identifier: str, name: str) -> Element:
    element = SubElement(parent, f"define-{kind}", name=identifier)
    if name.strip() and name != identifier:
        SubElement(element, "label").text = printable(name)
    return element


def _formula(
    holder: Element, gate: Formula, body: Element, names: _Identifiers, ids: list[str], events: int
) -> None:
    if gate.kind != "null":
        holder = SubElement(holder, gate.kind, {"min": str(gate.least)} if gate.least else {})
    seen = set()
    for node in gate.inputs:
        parent = holder
        if node in seen:
            # Tools refuse an input that is listed twice, but not one that is passed through a gate.
            alias = names.add(ids[node])
            SubElement(holder, "gate", name=alias)
            parent = SubElement(body, "define-gate", name=alias)
        seen.add(node)
        SubElement(parent, "basic-event" if node < events else "gate", name=ids[node])
