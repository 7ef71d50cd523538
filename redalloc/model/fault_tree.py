"""A fault tree as its author wrote it, whether that was in a study or in Open-PSA files."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Formula(NamedTuple):
    """A gate. `kind` is an Open-PSA connective, `null` to pass one input on, `true` or `false`.

    `least` is how many inputs an `atleast` needs. A formula nested in another has no name.
    """

    kind: str
    inputs: tuple[int, ...] = ()
    name: str | None = None
    least: int = 0


@dataclass(frozen=True)
class FaultTree:
    """Failure logic over nodes: the basic events, then the gates.

    A gate comes after all of its inputs, and the last gate is the top event. `labels` describes
    some of the nodes in words, and `source` starts a message about the tree.
    """

    events: tuple[str, ...]
    gates: tuple[Formula, ...]
    source: str = "fault tree"
    labels: Mapping[int, str] = field(default_factory=dict)
    # What a drawing calls an event whose name is a long path: its last step.
    short_names: Mapping[int, str] = field(default_factory=dict)


def at_least(count: int, inputs: tuple[int, ...], name: str | None = None) -> Formula:
    """Return the plainest gate that is true once `count` of its inputs are."""
    if len(inputs) == 1:
        return Formula("null", inputs, name)
    if count in (1, len(inputs)):
        return Formula("or" if count == 1 else "and", inputs, name)
    return Formula("atleast", inputs, name, count)
