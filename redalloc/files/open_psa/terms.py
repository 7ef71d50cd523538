"""The expressions that give each basic event its probability, as a flat list of terms."""

import math
from typing import NamedTuple

from redalloc.files.open_psa.definitions import Definition, Definitions
from redalloc.files.open_psa.grammar import TRUTH, UNSUPPORTED, refuse_unsupported
from redalloc.files.open_psa.markup import Element, complain
from redalloc.files.problems import Problems, listed, shown
from redalloc.model.time_units import HOURS

_BUILT_INS = ("exponential", "GLM", "Weibull", "periodic-test")
_CLOCKS = {"hours": "hour", "hours-1": "hour", "years": "year", "years-1": "year", "fit": "fit"}
_WRAPPERS = ("define-parameter", "define-basic-event", "parameter", "distribution", "factor")


class Term(NamedTuple):
    """An operation on earlier terms, named as in Open-PSA.

    A `number` is its `value`, and `time` is the mission time in hours times `value`. A
    `probability` passes on an input that must lie from 0 to 1. `owner` names the definition.
    """

    operation: str
    inputs: tuple[int, ...]
    value: float = 0.0
    place: str = ""
    owner: str = ""


class Terms:
    """Turns expressions into terms, as they are asked for."""

    def __init__(self, definitions: Definitions, problems: Problems) -> None:
        self.all: list[Term] = []
        self._definitions = definitions
        self._problems = problems
        self._index: dict[Element, int] = {}
        valued = [each for each in definitions.all if each.kind not in ("gate", "house-event")]
        self._owners = {part: each.name for each in valued for part in each.element.descendants()}
        parameters = (each.element for each in valued if each.kind == "parameter")
        for _ in definitions.in_order(parameters, self._inputs):
            continue

    def of_event(self, event: Definition) -> int:
        """Return the term for a basic event's probability: for a group's member, its own share."""
        if event.group:
            total, beta = self._group(event.group)
            one = self._add(Term("number", (), 1.0))
            return self._add(Term("mul", (total, self._add(Term("sub", (one, beta))))))
        return self._probability(event.element)

    def of_common_cause(self, group: Definition) -> int:
        return self._add(Term("mul", self._group(group)))

    def elements(self) -> set[Element]:
        """Return all that the terms so far were made from."""
        return set(self._index)

    def _group(self, group: Definition) -> tuple[int, int]:
        """Return the terms of a beta-factor group's whole probability, and of its beta."""
        if (model := group.element.attributes["model"]) != "beta-factor":
            cause = f'redalloc reads only "beta-factor" groups; found {shown(model)}.'
            complain(self._problems, group.element, cause)
            return 0, 0
        parts = {child.tag: child for child in group.element.children}
        factors = parts["factors"].children if "factors" in parts else [parts.get("factor")]
        if not {"members", "distribution"} <= parts.keys() or len(factors) > 1 or not factors[0]:
            cause = "a beta-factor group holds <members>, a <distribution> and one <factor>."
            complain(self._problems, group.element, cause)
            return 0, 0
        size = len(parts["members"].children)
        if int(factors[0].attributes.get("level", size)) != size:
            cause = f"the level of a beta factor is the number of members, {size}."
            complain(self._problems, factors[0], cause)
        return self._probability(parts["distribution"]), self._probability(factors[0])

    def _probability(self, holder: Element) -> int:
        for element in self._definitions.in_order([holder], self._inputs):
            if element not in self._index:
                self._index[element] = self._term(element)
        return self._add(Term("probability", (self._index[holder],), place=holder.place))

    def _inputs(self, element: Element) -> list[Element]:
        return [] if element in self._index else self._arguments(element)

    def _arguments(self, element: Element) -> list[Element]:
        if element.tag == "parameter":
            return [self._definitions.of[element].element]
        pairs = (c.children if c.tag in ("case", "bin") else [c] for c in element.children)
        return [argument for pair in pairs for argument in pair]

    def _term(self, element: Element) -> int:
        tag = element.tag
        attributes = element.attributes
        inputs = tuple(self._index[each] for each in self._arguments(element))
        self._check_units(element)
        if tag in UNSUPPORTED:
            refuse_unsupported(element, self._problems)
        if tag in _WRAPPERS:
            return inputs[0]
        if tag in ("float", "int", "pi"):
            return self._add(Term("number", (), float(attributes.get("value", math.pi))))
        if tag == "bool":
            return self._add(Term("number", (), float(TRUTH[attributes["value"].lower()])))
        if tag == "system-mission-time":
            return self._add(Term("time", (), 1 / HOURS[self._clock(element) or "hour"]))
        return self._add(Term(tag, inputs, 0.0, element.place, self._owners[element]))

    def _add(self, term: Term) -> int:
        self.all.append(term)
        return len(self.all) - 1

    def _check_units(self, element: Element) -> None:
        """The format converts no unit, so a rate per year beside a time in hours is a mistake."""
        unit = element.attributes.get("unit")
        if element.tag == "system-mission-time" and unit not in (None, "hours", "years"):
            complain(self._problems, element, 'the mission time is in "hours" or "years".')
            self._problems.raise_if_any()
        if element.tag == "parameter" and unit and self._unit(element) != unit:
            cause = f'its unit is "{unit}" here, but it is defined in "{self._unit(element)}".'
            complain(self._problems, element, cause)
        if element.tag in _BUILT_INS and len({*map(self._clock, element.children)} - {None}) > 1:
            units = listed(dict.fromkeys(filter(None, map(self._unit, element.children))))
            cause = f"its arguments are in {units}, and Open-PSA converts no unit."
            complain(self._problems, element, f"{cause} Write them all in hours and hours-1.")

    def _unit(self, element: Element) -> str | None:
        if element.tag == "parameter":
            unit = self._definitions.of[element].element.attributes.get("unit")
            return unit or element.attributes.get("unit")
        is_time = element.tag == "system-mission-time"
        return element.attributes.get("unit", "hours") if is_time else None

    def _clock(self, element: Element) -> str | None:
        return _CLOCKS.get(self._unit(element) or "")
