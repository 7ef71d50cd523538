"""Reading the fault tree under one top gate from the files of an Open-PSA model."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from redalloc.files.open_psa.definitions import Definition, Definitions
from redalloc.files.open_psa.dialects import standardize
from redalloc.files.open_psa.grammar import (
    EVENTS,
    TRUTH,
    UNSUPPORTED,
    check_grammar,
    refuse_unsupported,
)
from redalloc.files.open_psa.markup import (
    MAX_ELEMENTS,
    MAX_MODEL_BYTES,
    Element,
    complain,
    parse,
    xml_text,
)
from redalloc.files.open_psa.terms import Term, Terms
from redalloc.files.open_psa.unread import check_unread, set_aside, unread_notes
from redalloc.files.problems import Problems, advise, listed, printable, shown
from redalloc.files.reading_limits import MEGABYTE
from redalloc.files.text import read_bytes
from redalloc.model.errors import StudyError
from redalloc.model.fault_tree import FaultTree, Formula

_REFERENCES = (*EVENTS, "event")


class File(NamedTuple):
    name: str
    text: str


class Model(NamedTuple):
    name: str
    top: str
    tree: FaultTree
    terms: list[Term]
    # The term that is each basic event's probability. It is empty if any event has none.
    chances: list[int]
    # A sentence on the basic events that have no probability, or None if all have one.
    unquantified: str | None
    warnings: list[str]
    notes: list[str]


def read_files(paths: Sequence[Path]) -> tuple[list[File], list[str]]:
    """Return the files' texts, and warnings about their encodings."""
    files = []
    size = 0
    warnings: list[str] = []
    for path in dict.fromkeys(paths):
        data = read_bytes(path, MAX_MODEL_BYTES)
        size += len(data)
        if size > MAX_MODEL_BYTES:
            limit = f"{MAX_MODEL_BYTES // MEGABYTE} MB"
            raise StudyError(f"{path}: together, the files are larger than the limit of {limit}.")
        text, warning = xml_text(path, data)
        files.append(File(str(path), text))
        warnings += filter(None, [warning])
    return files, warnings


def read_model(files: Sequence[File], top: str | None = None) -> Model:
    """Check the whole model and return its tree. Raises `StudyError` with each stage's mistakes.

    What redalloc does not support is refused only where the top gate depends on it.
    """
    problems = Problems(files[0].name)
    roots, unread = _parsed(files, problems)
    definitions = Definitions(roots, problems)
    problems.raise_if_any()
    if not any(each.kind == "gate" for each in definitions.all):
        problems.add(f"{problems.source}: the model has no gate. Name the file with its tree too.")
        for part in unread[:1]:
            refuse_unsupported(part, problems)
        problems.raise_if_any()
    logic = _Logic(definitions, problems)
    gate = logic.top(top)
    elements = logic.under(gate)
    tree, events = logic.tree(elements)
    terms = Terms(definitions, problems)
    chances = [
        terms.of_common_cause(each) if each.kind == "CCF-group" else terms.of_event(each)
        for each in events
        if _has_probability(each)
    ]
    check_unread(unread, definitions, {*elements, *terms.elements()}, problems)
    problems.raise_if_any()
    unquantified = _unquantified(events)
    return Model(
        name=gate.scope[0] if gate.scope else Path(gate.element.file).stem,
        top=gate.name,
        tree=tree,
        terms=[] if unquantified else terms.all,
        chances=[] if unquantified else chances,
        unquantified=unquantified,
        warnings=problems.warnings,
        notes=unread_notes(unread),
    )


def _parsed(files: Sequence[File], problems: Problems) -> tuple[list[Element], list[Element]]:
    """Return each file's root, and the parts that were taken out of them unread."""
    roots = []
    unread = []
    room = MAX_ELEMENTS
    for name, text in files:
        root, used = parse(name, text, room)
        room -= used
        standardize(root)
        unread += set_aside(root)
        check_grammar(root, problems)
        roots.append(root)
    problems.raise_if_any()
    return roots, unread


def _has_probability(event: Definition) -> bool:
    return bool(event.group or event.element.children)


def _unquantified(events: list[Definition]) -> str | None:
    lacking = [each for each in events if not _has_probability(each)]
    if not lacking:
        return None
    first, *others = lacking
    sentence = f"{first.element.place}: it has no probability"
    if first.is_implied:
        cause = "it is not defined, so it is taken as a basic event. It has no probability"
        sentence = f"{first.element.place}: {cause}"
    if not others:
        return f"{sentence}."
    names = listed((each.name for each in others), most=6)
    return f"{sentence}, nor {'has' if len(others) == 1 else 'have'} {names}."


class _Logic:
    def __init__(self, definitions: Definitions, problems: Problems) -> None:
        self._definitions = definitions
        self._problems = problems
        self._defined = {each.element: each for each in definitions.all}
        self._gates = [each for each in definitions.all if each.kind == "gate"]
        for element in definitions.in_order((g.element for g in self._gates), self._inputs):
            self._check(element)

    def top(self, name: str | None) -> Definition:
        source = self._problems.source
        if name is not None:
            found = self._definitions.find(name)
            if found is None or found.kind != "gate":
                advice = advise(name, [gate.name for gate in self._gates])
                raise StudyError(printable(f"{source}: there is no gate {shown(name)}.{advice}"))
            return found
        used = set(self._definitions.of.values())
        tops = [gate for gate in self._gates if gate not in used]
        if len(tops) > 1:
            names = listed((gate.name for gate in tops), most=30)
            raise StudyError(
                f"{source}: there are several top gates: {names}. Pick one with --top."
            )
        return tops[0]

    def under(self, top: Definition) -> list[Element]:
        """Return the definitions and formulas that a gate rests on, inputs first, and the gate."""
        return list(self._definitions.in_order([top.element], self._inputs))

    def tree(self, elements: list[Element]) -> tuple[FaultTree, list[Definition]]:
        """Return the tree, and the basic event or common-cause group behind each of its events."""
        named = [self._defined[each] for each in elements if each in self._defined]
        basic = [each for each in named if each.kind == "basic-event"]
        events = basic + list(dict.fromkeys(each.group for each in basic if each.group))
        nodes = {each.element: index for index, each in enumerate(events)}
        labels = {index: each.element.text for index, each in enumerate(events)}
        gates: list[Formula] = []
        for element in elements:
            if formula := self._formula(element, nodes):
                nodes[element] = len(events) + len(gates)
                labels[nodes[element]] = element.text
                gates.append(formula)
        labels = {node: label for node, label in labels.items() if label}
        return FaultTree(_names(events), tuple(gates), self._problems.source, labels), events

    def _formula(self, element: Element, nodes: dict[Element, int]) -> Formula | None:
        definition = self._defined.get(element)
        if definition and definition.kind == "basic-event":
            group = definition.group
            return Formula("or", (nodes[element], nodes[group.element])) if group else None
        name = definition.name if definition else None
        body = _body(element)
        if body.tag in UNSUPPORTED:
            refuse_unsupported(body, self._problems)
        if body.tag in ("constant", "define-house-event"):
            true = TRUTH[body.attributes.get("value", "false").lower()]
            return Formula("true" if true else "false", (), name)
        inputs = tuple(nodes[each] for each in self._inputs(element))
        kind = "null" if body.tag in _REFERENCES else body.tag
        return Formula(kind, inputs, name, int(body.attributes.get("min", 0)))

    def _inputs(self, element: Element) -> list[Element]:
        """Return the definitions and the nested formulas that a gate or a formula is made of."""
        if element in self._defined and self._defined[element].kind != "gate":
            return []
        body = _body(element)
        of = self._definitions.of
        arguments = [body] if body.tag in _REFERENCES else body.children
        return [of[each].element if each.tag in _REFERENCES else each for each in arguments]

    def _check(self, element: Element) -> None:
        body = _body(element)
        inputs = self._inputs(element)
        if body.tag == "atleast" and not 0 <= int(body.attributes["min"]) <= len(inputs):
            found = body.attributes["min"]
            cause = f'"min" must be from 0 to its {len(inputs)} inputs; found {found}.'
            complain(self._problems, body, cause)
        if body.tag in ("atleast", "xor") and len(set(inputs)) < len(inputs):
            cause = "an input is listed more than once, and counts each time."
            self._problems.warnings.append(f"{body.place}: {cause}")


def _body(element: Element) -> Element:
    holds_one = element.tag in ("define-gate", "define-house-event") and element.children
    return element.children[0] if holds_one else element


def _names(events: list[Definition]) -> tuple[str, ...]:
    names: dict[str, None] = {}
    for each in events:
        name = f"{each.name} common cause" if each.kind == "CCF-group" else each.name
        while name in names:
            name += "'"
        names[name] = None
    return tuple(names)
