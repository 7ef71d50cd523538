"""Reading one gate of `structure`, `fault_tree` or `backs_up`."""

from typing import Any, NamedTuple

from redalloc.files.problems import Mistake, advise, listed, shown
from redalloc.files.study.scalars import read_name, read_whole
from redalloc.model.errors import Key

# The words for a gate that is up with all of its inputs up, and with any one of them.
GATE_WORDS = {"structure": ("series", "parallel"), "fault_tree": ("or", "and")}


class WrittenGate(NamedTuple):
    # How many of its inputs must be up.
    need: int
    # Each as it was written, with its key below the gate.
    inputs: list[tuple[Key, Any]]
    buffer: str | None = None


def read_gate(value: Any, form: str) -> WrittenGate:
    if isinstance(value, dict) and "buffer" in value:
        return _read_buffer(value)
    word, need = _read_logic(value, form)
    return WrittenGate(need, [((word, index), each) for index, each in enumerate(value[word])])


def _read_buffer(value: dict[str, Any]) -> WrittenGate:
    if set(value) != {"buffer", "of"}:
        raise Mistake(f"expected {{buffer: NAME, of: ...}}; found {listed(sorted(value))}.")
    try:
        name = read_name(value["buffer"])
    except Mistake as mistake:
        raise Mistake(mistake.below("buffer")) from None
    if not isinstance(value["of"], list):
        return WrittenGate(1, [(("of",), value["of"])], name)
    if len(value["of"]) != 1:
        cause = "a buffer has one input: a block, or logic such as {series: [a, b]}."
        raise Mistake({("of",): cause})
    return WrittenGate(1, [(("of", 0), value["of"][0])], name)


def _read_logic(value: Any, form: str) -> tuple[str, int]:
    """Return the key that lists the gate's inputs, and how many of them must be up."""
    every, any_one = GATE_WORDS[form]
    keys = set(value) if isinstance(value, dict) else set()
    if keys not in ({every}, {any_one}, {"at_least", "of"}):
        known = [every, any_one, "at_least", "of"]
        if form == "structure":
            known.append("buffer")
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
