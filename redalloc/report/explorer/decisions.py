"""The list of decisions as the explorer's scripts read it. scripts/model/decisions.js takes it."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from redalloc.files.study.writer import study_document
from redalloc.model.blocks import Block
from redalloc.model.decisions.base import BlockDecision, Decision, SharedDecision
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study
from redalloc.report.drawings import block_drawing, shared_drawings
from redalloc.report.explorer.packing import Lookup, integers
from redalloc.report.explorer.settled import Distinct, Settled, distinct
from redalloc.report.explorer.study_changes import block_document, changes

# Gives what an option changes in the study file and in the block diagram.
Effects = Callable[[Any], dict[str, Any]]


def decisions_data(space: DesignSpace, settled: Settled) -> dict[Decision, dict[str, Any]]:
    """Return the shared decisions and then each block's, with the options that some design took."""
    return dict([*_shared(space, settled), *_in_blocks(space, settled)])


def _shared(space: DesignSpace, settled: Settled) -> Iterator[tuple[Decision, dict[str, Any]]]:
    for decision, column in zip(space.shared, settled.shared, strict=True):
        effects = _shared_effects(space.study, decision)
        yield decision, _decision(decision, column, effects, block=None)


def _in_blocks(space: DesignSpace, settled: Settled) -> Iterator[tuple[Decision, dict[str, Any]]]:
    for index, (block, choices) in enumerate(zip(space.blocks, settled.blocks, strict=True)):
        for place, decision in enumerate(block.decisions):
            column = Distinct([choice[place] for choice in choices.values], choices.index)
            effects = _block_effects(space.study, block.block, decision)
            yield decision, _decision(decision, column, effects, block=index)


def _decision(
    decision: Decision, column: Distinct, effects: Effects, block: int | None
) -> dict[str, Any]:
    taken = distinct(column.values).values
    is_count = all(decision.amount(value) is not None for value in taken)
    values = _in_order(decision, taken, is_count)
    places = {value: place for place, value in enumerate(values)}
    return {
        "title": decision.title,
        "kindTitle": decision.kind_title,
        "partsTitle": decision.parts_title,
        "block": block,
        "isCount": is_count,
        "options": [_option(decision, value) | effects(value) for value in values],
        "chosen": Lookup(integers([places[value] for value in column.values]), column.index),
    }


def _in_order(decision: Decision, values: Sequence[Any], is_count: bool) -> list[Any]:
    if is_count:
        return sorted(values, key=lambda value: decision.amount(value) or 0)
    return sorted(values, key=decision.options.index)


def _option(decision: Decision, value: Any) -> dict[str, Any]:
    return {
        "words": decision.words(value),
        "label": decision.label(value),
        "cell": decision.cell(value),
        "amount": decision.amount(value),
        "parts": list(decision.parts(value).items()),
    }


def _shared_effects(study: Study, decision: SharedDecision) -> Effects:
    written = study_document(study)
    drawn = shared_drawings(study)

    def effects(value: Any) -> dict[str, Any]:
        fixed = decision.fix(study, value)
        return {
            "changes": list(changes(written, study_document(fixed))),
            "adds": [each for each in shared_drawings(fixed) if each not in drawn],
        }

    return effects


def _block_effects(study: Study, block: Block, decision: BlockDecision) -> Effects:
    written = block_document(block, study)
    drawn = block_drawing(study, block)

    def effects(value: Any) -> dict[str, Any]:
        fixed = decision.fix(block, value)
        redrawn = block_drawing(study, fixed)
        return {
            "changes": list(changes(written, block_document(fixed, study))),
            "drawing": {key: each for key, each in redrawn.items() if each != drawn[key]},
        }

    return effects
