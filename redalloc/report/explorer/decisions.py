"""The list of decisions as the explorer's scripts read it. scripts/model/decisions.js takes it.

Cases share a decision that has the same key, and an option that reads the same. What an option
changes in the study file and in the diagram is each case's own.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from redalloc.files.study.writer import plain_document
from redalloc.model.blocks import Block
from redalloc.model.decisions.base import BlockDecision, Decision, SharedDecision
from redalloc.model.decisions.crews import Crews
from redalloc.model.decisions.stock import Stock
from redalloc.model.decisions.trade_crews import TradeCrews, UnlimitedCrews
from redalloc.model.errors import Key
from redalloc.model.study import Study
from redalloc.report.design_words import has_general_crews
from redalloc.report.drawings import block_drawing, shared_drawings
from redalloc.report.explorer.packing import Lookup, integers
from redalloc.report.explorer.settled import Distinct, Settled, block_names, distinct, merged
from redalloc.report.explorer.study_changes import block_document, changes

# Gives what an option changes in the study file and in the block diagram.
Effects = Callable[[Any], dict[str, Any]]


class _Option(NamedTuple):
    words: str
    label: str
    cell: str | float | None
    amount: float | None
    parts: tuple[tuple[str, int], ...]


# What a design takes if its case lacks the decision. As a count, it is 0.
_ABSENT = _Option("", "\N{EM DASH}", None, 0, ())


class _InCase(NamedTuple):
    """A decision as one case has it."""

    case: Settled
    decision: Decision
    # The name of its block, if it has one.
    block: str | None
    column: Distinct
    effects: Effects


def decisions_data(cases: Sequence[Settled], rows: int) -> dict[Key, dict[str, Any]]:
    """Return the shared decisions and then each block's, with the options that some design took."""
    places = {name: place for place, name in enumerate(block_names(cases))}
    in_blocks = [each for case in cases for each in _in_blocks(case)]
    in_blocks.sort(key=lambda each: places[str(each.block)])
    by_key: dict[Key, list[_InCase]] = defaultdict(list)
    for each in (*(each for case in cases for each in _shared(case)), *in_blocks):
        by_key[each.decision.key].append(each)
    return {
        key: _decision(found, cases, rows) | {"block": places.get(found[0].block or "")}
        for key, found in by_key.items()
    }


def _shared(case: Settled) -> Iterator[_InCase]:
    for decision, column in zip(case.space.shared, case.shared, strict=True):
        yield _InCase(case, decision, None, column, _shared_effects(case.space.study, decision))


def _in_blocks(case: Settled) -> Iterator[_InCase]:
    for block, choices in zip(case.space.blocks, case.blocks, strict=True):
        for place, decision in enumerate(block.decisions):
            column = Distinct([choice[place] for choice in choices.values], choices.index)
            effects = _block_effects(case.space.study, block.block, decision)
            yield _InCase(case, decision, block.block.name, column, effects)


def _decision(found: list[_InCase], cases: Sequence[Settled], rows: int) -> dict[str, Any]:
    effects: dict[_Option, list[Any]] = defaultdict(lambda: [None] * len(cases))
    columns = []
    for case, decision, _, column, effects_of in found:
        taken = {value: _option(decision, value) for value in distinct(column.values).values}
        if any(option.amount is None for option in taken.values()):
            taken = {value: taken[value] for value in sorted(taken, key=decision.options.index)}
        for value, option in taken.items():
            effects[option][cases.index(case)] = effects_of(value)
        columns.append((case, Distinct([taken[value] for value in column.values], column.index)))
    chosen = merged(columns, rows, _ABSENT)
    is_count = all(option.amount is not None for option in effects)
    options = _in_order(list(effects), is_count, is_from_several=len(found) > 1)
    if _ABSENT in chosen.values:
        options.insert(0, _ABSENT)
    places = {option: place for place, option in enumerate(options)}
    first = found[0].decision
    return {
        "title": first.title,
        "kindTitle": first.kind_title,
        "partsTitle": first.parts_title,
        "isCount": is_count,
        "isIdle": all(_is_idle(each) for each in found),
        # Unlimited crews are counted, but nobody chooses them.
        "followsUnits": isinstance(first, Crews)
        and not any(x.case.space.study.crews for x in found),
        # The block diagram lists these itself.
        "isListed": isinstance(first, Stock | TradeCrews | UnlimitedCrews),
        "options": [
            option._asdict() | {"isAbsent": option is _ABSENT, "effects": effects[option]}
            for option in options
        ],
        "chosen": Lookup(integers([places[option] for option in chosen.values]), chosen.index),
    }


def _is_idle(found: _InCase) -> bool:
    """Whether it is only for the CSV files: general crews whose work the trades have all taken."""
    study = found.case.space.study
    is_given = isinstance(found.decision, Crews) and not found.decision.is_open
    return is_given and bool(study.trades) and not has_general_crews(study)


def _in_order(options: list[_Option], is_count: bool, is_from_several: bool) -> list[_Option]:
    """Several cases' lists of numbers merge by size. Never comes first, and unlimited last."""
    if is_count:
        return sorted(options, key=lambda option: option.amount or 0)
    if is_from_several and not any(isinstance(option.cell, str) for option in options):
        return sorted(options, key=_size)
    return options


def _size(option: _Option) -> float:
    if option.cell is None:
        return math.inf if option.words else -math.inf
    return float(option.cell)


def _option(decision: Decision, value: Any) -> _Option:
    words = decision.words(value)
    if isinstance(decision, UnlimitedCrews):
        words = f"unlimited {decision.path[-1]} crews"
    return _Option(
        words=words,
        label=decision.label(value),
        cell=decision.cell(value),
        amount=decision.amount(value),
        parts=tuple(decision.parts(value).items()),
    )


def _shared_effects(study: Study, decision: SharedDecision) -> Effects:
    written = plain_document(study)
    drawn = shared_drawings(study)

    def effects(value: Any) -> dict[str, Any]:
        fixed = decision.fix(study, value)
        return {
            "changes": list(changes(written, plain_document(fixed))),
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
