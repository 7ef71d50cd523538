"""Turning `structure` or `fault_tree` into one graph of at-least-k gates."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from redalloc.files.problems import Mistake, Problems, advise, listed, nearest, shown
from redalloc.files.study.scalars import is_none, read_name, read_whole
from redalloc.files.study.spec import StudySpec
from redalloc.model.errors import Key
from redalloc.model.logic import Gate, Logic

# The words for a gate that is up with all of its inputs up, and with any one of them.
GATE_WORDS = {"structure": ("series", "parallel"), "fault_tree": ("or", "and")}


@dataclass
class _Draft:
    """A gate whose inputs are still being followed."""

    key: Key
    name: str | None
    need: int
    waiting: Iterator[tuple[Key, Any]]
    inputs: list[int] = field(default_factory=list)


def build_logic(spec: StudySpec, blocks: Sequence[str], problems: Problems) -> Logic:
    tree = spec.fault_tree
    if tree and not is_none(spec.structure):
        cause = '"structure" and "fault_tree" both give the logic. Keep only one.'
        problems.error(("fault_tree",), cause)
    elif tree:
        graph = _Graph("fault_tree", blocks, tree.gates, problems)
        return Logic(len(blocks), graph.build(("fault_tree", "top"), tree.top, spec), "fault_tree")
    elif not is_none(spec.structure):
        graph = _Graph("structure", blocks, {}, problems)
        return Logic(len(blocks), graph.build(("structure",), spec.structure, spec), "structure")
    return Logic.series(len(blocks))


class _Graph:
    def __init__(
        self, form: str, blocks: Sequence[str], named: Mapping[str, Any], problems: Problems
    ) -> None:
        self.form, self.blocks, self.named, self.problems = form, blocks, named, problems
        self.nodes = {name: index for index, name in enumerate(blocks)}
        self.gates: list[Gate] = []
        self.is_cut = problems.is_faulty(form)
        self.is_whole = not self.is_cut
        self.guessed: set[str | None] = set()

    def build(self, key: Key, top: Any, spec: StudySpec) -> tuple[Gate, ...]:
        for name in self.nodes.keys() & self.named.keys():
            self._give_up((self.form, "gates", name), "a block has this name too. Rename one.")
        root = self._follow(key, top)
        gates = tuple(self.gates) or (Gate(1, tuple(root)),)
        if self.is_whole:
            self._check_uses(gates, spec.demand is not None)
        elif not self.is_cut:
            # The graph is broken, but a block that is named nowhere is surely unused.
            self._report_unused({*_words(top), *_words(self.named), *self.guessed})
        spare = [name for name in self.named if name not in self.nodes]
        for name in spare:
            self._follow((self.form, "gates", name), name)
        if spare:
            cause = f"the top event does not depend on {listed(spare)}, which is left out."
            self.problems.warn((self.form, "gates", spare[0]), cause)
        return gates

    def _follow(self, key: Key, top: Any) -> list[int]:
        """Add the gates under `top`, inputs first. A chain of gates may be too long to recurse."""
        root = _Draft(key, None, 1, iter([(key, top)]))
        path, entered = [root], set[str | None]()
        while path:
            draft = path[-1]
            key, value = next(draft.waiting, ((), None))
            if not key:
                path.pop()
                if path:
                    path[-1].inputs.append(self._finish(draft))
            elif inner := self._enter(key, value, path, entered):
                path.append(inner)
                entered.add(inner.name)
        return root.inputs

    def _enter(
        self, key: Key, value: Any, path: list[_Draft], entered: set[str | None]
    ) -> _Draft | None:
        """Return the gate that an input opens, or else link the input to its finished node."""
        if isinstance(value, dict | list):
            return self._draft(key, None, value)
        try:
            name = read_name(value)
        except Mistake as mistake:
            self._give_up(key, str(mistake))
            return None
        if name in self.nodes:
            path[-1].inputs.append(self.nodes[name])
        elif name in entered:
            names = [draft.name for draft in path if draft.name]
            cycle = " -> ".join([*names[names.index(name) :][:20], name])
            self._give_up(key, f"the gates form a cycle: {cycle}. Remove one of these links.")
        elif name in self.named:
            return self._draft((self.form, "gates", name), name, self.named[name])
        else:
            what = "block or gate" if self.named else "block"
            advice = advise(name, [*self.blocks, *self.named])
            self.guessed.add(nearest(name, self.blocks))
            self._give_up(key, f"there is no {what} {shown(name)}.{advice}")
        return None

    def _draft(self, key: Key, name: str | None, value: Any) -> _Draft:
        try:
            word, need = _read_gate(value, self.form)
        except Mistake as mistake:
            for below, cause in mistake.causes.items():
                self._give_up((*key, *below), cause)
            return _Draft(key, name, 1, iter(()))
        inputs = (((*key, word, index), each) for index, each in enumerate(value[word]))
        return _Draft(key, name, need, inputs)

    def _finish(self, draft: _Draft) -> int:
        if len(set(draft.inputs)) < len(draft.inputs):
            cause = "an input is listed twice, and is the same equipment both times."
            self.problems.warn(draft.key, f"{cause} For two units, raise the block's count.")
        self.gates.append(Gate(draft.need, tuple(draft.inputs), draft.name))
        node = len(self.blocks) + len(self.gates) - 1
        if draft.name:
            self.nodes[draft.name] = node
        return node

    def _check_uses(self, gates: Sequence[Gate], has_demand: bool) -> None:
        uses = Counter(node for gate in gates for node in gate.inputs)
        self._report_unused({name for name, node in self.nodes.items() if uses[node]})
        for name, node in self.nodes.items():
            if has_demand and uses[node] > 1:
                cause = f'{shown(name)} appears twice, so with "demand" its flow would count twice.'
                self.problems.error((self.form,), f'{cause} Use it once, or remove "demand".')

    def _report_unused(self, used: Collection[str | None]) -> None:
        for name in self.blocks:
            if name not in used:
                cause = f'"{self.form}" never uses this block. Add it there, or remove the block.'
                self.problems.error(("blocks", name), cause)

    def _give_up(self, key: Key, cause: str) -> None:
        self.is_whole = False
        self.problems.error(key, cause)


def _words(value: Any) -> Iterator[str]:
    if isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _words(each)
    else:
        yield value if isinstance(value, str) else shown(value).strip('"')


def _read_gate(value: Any, form: str) -> tuple[str, int]:
    """Return the key that lists the gate's inputs, and how many of them must be up."""
    every, any_one = GATE_WORDS[form]
    keys = set(value) if isinstance(value, dict) else set()
    if keys not in ({every}, {any_one}, {"at_least", "of"}):
        known = (every, any_one, "at_least", "of")
        advice = "".join(advise(key, known) for key in sorted(keys.difference(known))[:1])
        forms = f"{{{every}: [...]}}, {{{any_one}: [...]}} or {{at_least: 2, of: [...]}}"
        raise Mistake(f"expected {forms}; found {listed(sorted(keys)) or shown(value)}.{advice}")
    word = "of" if "of" in keys else keys.pop()
    if not isinstance(value[word], list) or not value[word]:
        raise Mistake({(word,): "expected a list of one or more inputs, such as [a, b]."})
    count = len(value[word])
    if word != "of":
        return word, count if word == every else 1
    try:
        least = read_whole(value["at_least"], 1, 10**9)
    except Mistake as mistake:
        raise Mistake(mistake.below("at_least")) from None
    if least > count:
        raise Mistake({("at_least",): f'{least} is more than the {count} in "of". Lower it.'})
    return word, least if form == "structure" else count - least + 1
