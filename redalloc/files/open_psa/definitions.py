"""A model's named things, and what each reference means: by scope, by public name or by path."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from redalloc.files.open_psa.grammar import CONTAINERS, EVENTS
from redalloc.files.open_psa.markup import Element, complain
from redalloc.files.problems import Problems, shown, suggest
from redalloc.files.reading_limits import MAX_DEPTH

_REFERENCES = (*EVENTS, "event", "parameter")


@dataclass(eq=False)
class Definition:
    """`name` is the one to show: the whole path where it is private.

    A member of a common-cause group has that `group`.
    """

    kind: str
    name: str
    element: Element
    scope: tuple[str, ...]
    group: "Definition | None" = None
    # Whether it is a basic event that is used but never defined. `element` is then its first use.
    is_implied: bool = False


class Definitions:
    """Everything that the files define. `of` gives the definition behind a reference."""

    def __init__(self, roots: Iterable[Element], problems: Problems) -> None:
        self.all: list[Definition] = []
        self.of: dict[Element, Definition] = {}
        self._problems = problems
        # Events, parameters and groups each have names of their own.
        self._names: dict[tuple[str, str], Definition] = {}
        for root in roots:
            self._collect(root, (), private=False)
        for group in [each for each in self.all if each.kind == "CCF-group"]:
            self._enrol(group)
        if not any(each.kind == "basic-event" for each in self.all):
            self._imply_basic_events()
        for reference, scope in self._references():
            self._resolve(reference, scope)

    def find(
        self, name: str, scope: tuple[str, ...] = (), space: str = "event"
    ) -> Definition | None:
        paths = [scope, (), *(scope[:length] for length in range(len(scope) - 1, 0, -1))]
        found = (self._names.get((space, ".".join((*path, name)))) for path in paths)
        return next(filter(None, found), None)

    def in_order(
        self, roots: Iterable[Element], inputs: Callable[[Element], list[Element]]
    ) -> Iterator[Element]:
        """Yield elements, each after its `inputs`. A cycle is raised as a `StudyError`."""
        done: set[Element] = set()
        path: dict[Element, Iterator[Element]] = {}
        stack: list[Element] = []
        remaining = iter(roots)
        while True:
            element = next(path[stack[-1]] if stack else remaining, None)
            if element is None and not stack:
                return
            if element is None:
                del path[stack[-1]]
                done.add(stack[-1])
                yield stack.pop()
            elif element in path:
                self._refuse_cycle(stack[stack.index(element) :])
            elif element not in done:
                path[element] = iter(inputs(element))
                stack.append(element)

    def _collect(self, element: Element, scope: tuple[str, ...], private: bool) -> None:
        if "role" in element.attributes:
            private = element.attributes["role"] == "private"
        if element.tag not in CONTAINERS:
            self._define(element.tag.removeprefix("define-"), element, scope, private)
        elif len(scope) >= MAX_DEPTH:
            complain(self._problems, element, f"components may nest {MAX_DEPTH} deep at most.")
        else:
            named = element.tag.startswith("define-")
            inner = (*scope, element.attributes["name"]) if named else scope
            for child in element.children:
                self._collect(child, inner, private)

    def _define(
        self, kind: str, element: Element, scope: tuple[str, ...], private: bool
    ) -> Definition:
        space = "event" if kind in EVENTS else kind
        name = element.attributes["name"]
        path = ".".join((*scope, name))
        definition = Definition(kind, path if private else name, element, scope)
        for key in {path, definition.name}:
            first = self._names.setdefault((space, key), definition).element
            if first is not element:
                cause = f"it is already defined, at {first.file}:{first.line}."
                complain(self._problems, element, f"{cause} Rename one, or make it private.")
        self.all.append(definition)
        return definition

    def _enrol(self, group: Definition) -> None:
        """A group defines its members, though some tools also declare them, with no probability."""
        private = group.name != group.element.attributes["name"]
        lists = (child for child in group.element.children if child.tag == "members")
        for element in (member for each in lists for member in each.children):
            name = element.attributes["name"]
            member = self.find(name, group.scope)
            if member is None or (private and member.scope != group.scope):
                member = self._define("basic-event", element, group.scope, private)
            if member.group:
                cause = f"it is already in the group {shown(member.group.name)}."
                complain(self._problems, element, cause)
            elif member.kind != "basic-event" or member.element.children:
                where = f"{member.element.file}:{member.element.line}"
                cause = f"a member's probability comes from its group, but {where} defines it too."
                complain(self._problems, element, cause)
            member.group = group
            self.of[element] = member

    def _references(self) -> Iterator[tuple[Element, tuple[str, ...]]]:
        """Yield each reference that is not yet resolved, with its scope."""
        for definition in self.all:
            for element in definition.element.descendants():
                if element.tag in _REFERENCES and element not in self.of:
                    yield element, definition.scope

    def _imply_basic_events(self) -> None:
        """Take the undefined leaves of logic that comes without its data as basic events."""
        leaves: dict[str, Element] = {}
        for reference, scope in self._references():
            name = reference.attributes["name"]
            kind = reference.attributes.get("type", reference.tag)
            if kind in ("event", "basic-event") and not self.find(name, scope):
                leaves.setdefault(name, reference)
        # One leaf makes no tree: it is a slip, or a gate of another file.
        if len(leaves) > 1:
            for reference in leaves.values():
                implied = self._define("basic-event", reference, (), private=False)
                implied.is_implied = True

    def _resolve(self, element: Element, scope: tuple[str, ...]) -> None:
        name = element.attributes["name"]
        kind = element.attributes.get("type", element.tag)
        space = "parameter" if kind == "parameter" else "event"
        found = self.find(name, scope, space)
        if found is None:
            complain(self._problems, element, f"it is not defined.{self._advice(name, space)}")
        elif kind not in ("event", found.kind):
            where = f"{found.element.file}:{found.element.line}"
            complain(
                self._problems, element, f"{where} defines it as a {found.kind}, not a {kind}."
            )
        else:
            self.of[element] = found

    def _advice(self, name: str, space: str) -> str:
        known = [key for where, key in self._names if where == space]
        if hidden := next((key for key in known if key.endswith(f".{name}")), None):
            return f" Did you mean {shown(hidden)}? That is the path to a private name."
        near = suggest(name, known) if len(known) < 20_000 else ""
        return f"{near} If another file defines it, name that file too."

    def _refuse_cycle(self, cycle: list[Element]) -> None:
        named = [each for each in cycle if each.tag.startswith("define-")]
        names = [each.attributes["name"] for each in named]
        if len(names) > 12:
            names[6:-5] = ["..."]
        cause = f"it depends on itself, in the cycle {' -> '.join([*names, names[0]])}."
        complain(self._problems, named[0], cause)
        self._problems.raise_if_any()
