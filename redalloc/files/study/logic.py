"""Turning `structure`, `fault_tree` or `backs_up` into a graph of at-least-k gates."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from redalloc.files.problems import Mistake, Problems, advise, listed, nearest, shown
from redalloc.files.study.gates import read_gate
from redalloc.files.study.scalars import is_none, read_name
from redalloc.files.study.spec import StudySpec
from redalloc.model.errors import Key
from redalloc.model.logic import Gate, Logic


@dataclass
class _Draft:
    """A gate whose inputs are still being followed."""

    key: Key
    name: str | None
    need: int
    waiting: Iterator[tuple[Key, Any]]
    buffer: str | None = None
    inputs: list[int] = field(default_factory=list)


def build_logic(
    spec: StudySpec, blocks: Mapping[str, int], buffers: Collection[str], problems: Problems
) -> Logic:
    """`blocks` numbers the blocks. Both it and `buffers` hold those with mistakes too."""
    tree = spec.fault_tree
    if tree and not is_none(spec.structure):
        cause = '"structure" and "fault_tree" both give the logic. Keep only one.'
        problems.error(("fault_tree",), cause)
        return Logic.series(len(blocks))
    if not is_none(spec.structure):
        graph = _Graph("structure", blocks, {}, problems, buffers)
        return Logic(len(blocks), graph.build(("structure",), spec.structure, spec), "structure")
    if tree:
        graph = _Graph("fault_tree", blocks, tree.gates, problems)
        gates = graph.build(("fault_tree", "top"), tree.top, spec)
        _report_unplaced([name for name in buffers if name not in graph.placed], problems)
        return Logic(len(blocks), gates, "fault_tree")
    _report_unplaced(buffers, problems)
    return Logic.series(len(blocks))


def build_backed_up(
    key: Key, value: Any, blocks: Mapping[str, int], problems: Problems
) -> Logic | None:
    """Return the logic of `backs_up`, which is written as a structure is."""
    if is_none(value):
        return None
    graph = _Graph("structure", blocks, {}, problems)
    return Logic(len(blocks), graph.gates_under(key, value), "structure")


def _report_unplaced(buffers: Iterable[str], problems: Problems) -> None:
    for name in buffers:
        cause = (
            'this buffer is not in "structure". Put it on its input there, as in '
            f"{{buffer: {name}, of: BLOCK}}, or remove it."
        )
        problems.error(("buffers", name), cause)


class _Graph:
    def __init__(
        self,
        form: str,
        blocks: Mapping[str, int],
        named: Mapping[str, Any],
        problems: Problems,
        buffers: Collection[str] | None = None,
    ) -> None:
        """`buffers` is None for logic in which none may stand."""
        self.form = form
        self.blocks = blocks
        self.named = named
        self.problems = problems
        self.buffers = buffers
        # The blocks, and the named gates that are finished.
        self.nodes = dict(blocks)
        self.gates: list[Gate] = []
        self.placed: set[str | None] = set()
        self.is_cut = problems.is_faulty(form)
        self.is_whole = not self.is_cut
        self.guessed: set[str | None] = set()

    def gates_under(self, key: Key, top: Any) -> tuple[Gate, ...]:
        root = self._follow(key, top)
        return tuple(self.gates) or (Gate(1, tuple(root)),)

    def build(self, key: Key, top: Any, spec: StudySpec) -> tuple[Gate, ...]:
        """Return the gates of the system's logic, which must use every block and buffer."""
        for name in self.nodes.keys() & self.named.keys():
            self._give_up((self.form, "gates", name), "a block has this name too. Rename one.")
        gates = self.gates_under(key, top)
        if self.is_whole:
            self._check_uses(gates, spec.demand is not None)
        elif not self.is_cut:
            # The graph is broken, but a block that is named nowhere is surely unused.
            self._report_unused({*_words(top), *_words(self.named), *self.guessed})
        if self.buffers and not self.is_cut:
            placed = self.placed if self.is_whole else {*self.placed, *_words(top)}
            _report_unplaced([name for name in self.buffers if name not in placed], self.problems)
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
        elif name in (self.buffers or ()):
            form = f"{{buffer: {name}, of: BLOCK}}"
            self._give_up(key, f"a buffer stands on its input. Write {form} in the input's place.")
        else:
            what = "block or gate" if self.named else "block"
            advice = advise(name, [*self.blocks, *self.named])
            self.guessed.add(nearest(name, self.blocks))
            self._give_up(key, f"there is no {what} {shown(name)}.{advice}")
        return None

    def _draft(self, key: Key, name: str | None, value: Any) -> _Draft:
        try:
            gate = read_gate(value, self.form)
        except Mistake as mistake:
            for below, cause in mistake.causes.items():
                self._give_up((*key, *below), cause)
            return _Draft(key, name, 1, iter(()))
        if gate.buffer:
            self._place((*key, "buffer"), gate.buffer)
        inputs = (((*key, *below), each) for below, each in gate.inputs)
        return _Draft(key, name, gate.need, inputs, gate.buffer)

    def _place(self, key: Key, buffer: str) -> None:
        if self.form == "fault_tree":
            self.problems.error(
                key, 'a fault tree holds no buffer. Write the logic as "structure".'
            )
        elif self.buffers is None:
            self.problems.error(key, "a backup is not called by a buffer. Name the buffer's input.")
        elif buffer not in self.buffers:
            self.placed.add(nearest(buffer, self.buffers))
            advice = advise(buffer, self.buffers) or ' Define it under "buffers".'
            if self.buffers or not self.problems.is_faulty("buffers"):
                self.problems.error(key, f"there is no buffer {shown(buffer)}.{advice}")
        elif buffer in self.placed:
            cause = f"the buffer {shown(buffer)} is used twice. Use it once, or define a second."
            self.problems.error(key, cause)
        self.placed.add(buffer)

    def _finish(self, draft: _Draft) -> int:
        if len(set(draft.inputs)) < len(draft.inputs):
            cause = "an input is listed twice, and is the same equipment both times."
            self.problems.warn(draft.key, f"{cause} For two units, raise the block's count.")
        self.gates.append(Gate(draft.need, tuple(draft.inputs), draft.name, draft.buffer))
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
