"""Designs in result documents: each decision's value stands at its `path`."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

from redalloc.files.results.documents import DesignJson
from redalloc.files.results.search_document import ArchiveJson
from redalloc.model.decisions.base import Decision
from redalloc.model.design import Choice, Design
from redalloc.model.space import BlockSpace, DesignSpace


def design_json(space: DesignSpace, design: Design) -> DesignJson:
    written: dict[str, Any] = {}
    if space.study.alternative:
        written["alternative"] = space.study.alternative
    for decision, value in zip(space.shared, design.shared, strict=True):
        _put(written, decision, decision.json_beside(value, design.units))
    written["blocks"] = {
        block.block.name: choice_json(block, choice)
        for block, choice in zip(space.blocks, design.blocks, strict=True)
    }
    return cast(DesignJson, written)


def choice_json(block: BlockSpace, choice: Choice) -> dict[str, Any]:
    return _written(block.decisions, choice)


def shared_columns(space: DesignSpace, designs: Sequence[Design]) -> dict[str, Any]:
    """Return the archive's column for each shared decision."""
    columns: dict[str, Any] = {}
    if space.study.alternative:
        columns["alternative"] = [space.study.alternative] * len(designs)
    for place, decision in enumerate(space.shared):
        values = [decision.json_beside(each.shared[place], each.units) for each in designs]
        _put(columns, decision, values)
    return columns


def read_design(space: DesignSpace, written: DesignJson) -> Design:
    choices = [read_choice(block, written["blocks"][block.block.name]) for block in space.blocks]
    shared = [_value(written, decision) for decision in space.shared]
    return Design(tuple(choices), tuple(shared))


def read_choice(block: BlockSpace, written: Mapping[str, Any]) -> Choice:
    return Choice(_value(written, decision) for decision in block.decisions)


def archived_values(archive: ArchiveJson, decision: Decision) -> list[Any]:
    """Return a shared decision's value in each design of the archive."""
    if _predates(archive, decision):
        return [decision.options[0]] * len(archive["id"])
    return [decision.from_json(written) for written in _at(archive, decision)]


def archived_choices(archive: ArchiveJson, block: BlockSpace) -> list[Choice]:
    """Return the distinct choices of a block, which the archive's `choice` column points into."""
    return [read_choice(block, each) for each in archive["blocks"][block.block.name]["options"]]


def archived_design(space: DesignSpace, archive: ArchiveJson, row: int) -> Design:
    choices = []
    for block in space.blocks:
        columns = archive["blocks"][block.block.name]
        choices.append(read_choice(block, columns["options"][columns["choice"][row]]))
    shared = [archived_values(archive, decision)[row] for decision in space.shared]
    return Design(tuple(choices), tuple(shared))


def _written(decisions: Sequence[Decision], values: Sequence[Any]) -> dict[str, Any]:
    written: dict[str, Any] = {}
    for decision, value in zip(decisions, values, strict=True):
        _put(written, decision, decision.to_json(value))
    return written


def _put(document: dict[str, Any], decision: Decision, value: Any) -> None:
    *parents, last = decision.path
    for key in parents:
        document = document.setdefault(key, {})
    document[last] = value


def _value(document: Any, decision: Decision) -> Any:
    if _predates(document, decision):
        return decision.options[0]
    return decision.from_json(_at(document, decision))


def _predates(document: Any, decision: Decision) -> bool:
    """Whether a result was written before this decision existed. It then had its only option."""
    return not decision.is_open and decision.path[0] not in document


def _at(document: Any, decision: Decision) -> Any:
    for key in decision.path:
        document = document[key]
    return document
