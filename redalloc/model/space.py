"""The designs that a study allows: its decisions, and counting, listing and fixing designs."""

import dataclasses
import itertools
import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, cast

from redalloc.model import unit_counts
from redalloc.model.blocks import Block
from redalloc.model.decisions.base import Decision
from redalloc.model.decisions.crews import Crews
from redalloc.model.decisions.kinds import BLOCK_DECISIONS, SHARED_DECISIONS
from redalloc.model.decisions.units import Units
from redalloc.model.design import Choice, Counts, Design
from redalloc.model.errors import StudyError
from redalloc.model.logic import Logic
from redalloc.model.study import Study, each_alternative, mistake
from redalloc.model.unit_counts import first_assignment

Settings = tuple[Hashable, ...]


class BlockSpace:
    """One block's decisions: its `units`, and then its other `settings`."""

    def __init__(self, study: Study, block: Block) -> None:
        self.block = block
        self.decisions = [each for kind in BLOCK_DECISIONS for each in kind.in_block(study, block)]
        self.units = cast(Units, self.decisions[0])
        self.settings = self.decisions[1:]

    def settings_with(self, crews: int) -> list[Settings]:
        """Return each combination of the settings that differs with so many crews."""
        return _combinations(self.settings, crews)

    def neighbours(self, choice: Choice) -> list[Choice]:
        return [
            choice.with_value(place, value)
            for place, decision in enumerate(self.decisions)
            for value in decision.neighbours(choice[place])
        ]

    def fix(self, block: Block, choice: Choice) -> Block:
        for decision, value in zip(self.decisions, choice, strict=True):
            block = decision.fix(block, value)
        return block


class DesignSpace:
    """A study's decisions: each block's, and the `shared`, which are `crews` and its `settings`.

    Each alternative has a space of its own.
    """

    def __init__(self, study: Study) -> None:
        if study.alternatives:
            names = ", ".join(f'"{each.alternative}"' for each in study.alternatives)
            cause = f"one is needed, but there are {names}. Name one with --alternative."
            raise mistake(study, ("alternatives",), cause)
        self.study = study
        self.blocks = [BlockSpace(study, block) for block in study.blocks]
        self.shared = [each for kind in SHARED_DECISIONS for each in kind.in_study(study)]
        self.crews = cast(Crews, self.shared[0])
        self.settings = self.shared[1:]
        self._supply = unit_counts.supply(study)
        self._narrowings: dict[int, bool] = {}

    def count(self) -> int:
        """Return how many designs `every_design` would yield, without listing them."""
        return sum(
            ways * self._count_settings(crews)
            for units, ways in unit_counts.ways_by_size(self.study).items()
            for crews in self.crews.options_for(units)
        )

    def every_design(self) -> Iterator[Design]:
        for units in unit_counts.unit_assignments(self.study):
            for crews in self.crews.options_with_units(units):
                choices = [
                    [Choice((counts, *settings)) for settings in block.settings_with(crews)]
                    for block, counts in zip(self.blocks, units, strict=True)
                ]
                for settings in _combinations(self.settings, crews):
                    for chosen in itertools.product(*choices):
                        yield Design(chosen, (crews, *settings))

    def only_design(self) -> Design:
        """Return the study's one design, or raise `StudyError` naming a decision still open."""
        study = self.study
        assignments = list(itertools.islice(unit_counts.unit_assignments(study), 2))
        units = assignments[0] if assignments else first_assignment(study)
        crews = self.crews.options_with_units(units)
        fewest_crews, most_crews = study.crews or (crews.start, crews.start)
        for index, block in enumerate(self.blocks):
            if any(other[index] != units[index] for other in assignments):
                raise self._still_open(block.units, "the units are")
            self._require_fixed(block.settings, most_crews)
        if len(crews) > 1:
            raise self._still_open(self.crews, "the crews are")
        self._require_fixed(self.settings, most_crews)
        choices = [
            Choice((counts, *first_settings(block.settings)))
            for block, counts in zip(self.blocks, units, strict=True)
        ]
        return Design(tuple(choices), (fewest_crews, *first_settings(self.settings)))

    def nearest_design(self, choices: Sequence[Choice], shared: Sequence[Any]) -> Design:
        """Make valid values into a design that `every_design` would yield.

        It keeps within the supply, its crews suit its units, and a setting that makes no difference
        with those crews takes its first option.
        """
        if self._supply and not self._is_supplied(choices):
            choices = self._rationed(choices)
        wanted_crews, *settings = shared
        allowed = self.crews.options_with_units([choice.units for choice in choices])
        crews = min(max(wanted_crews, allowed.start), allowed.stop - 1)
        if self._narrows(crews):
            settings = _narrowed(self.settings, settings, crews)
            choices = [
                Choice((choice.units, *_narrowed(block.settings, choice.settings, crews)))
                for block, choice in zip(self.blocks, choices, strict=True)
            ]
        return Design(tuple(choices), (crews, *settings))

    def fix_settings(self, settings: Settings) -> Study:
        """Return the study with the shared decisions but the crews settled."""
        study = self.study
        for decision, value in zip(self.settings, settings, strict=True):
            study = decision.fix(study, value)
        return study

    def fix(self, design: Design) -> Study:
        """Return the study with every decision settled as in `design`."""
        study = self.crews.fix(self.fix_settings(design.settings), design.crews)
        blocks = tuple(map(BlockSpace.fix, self.blocks, study.blocks, design.blocks))
        return dataclasses.replace(study, blocks=blocks, cautions=(), warnings=())

    def alone(self, index: int) -> "DesignSpace":
        """Return the designs of a plant that has only this block, which backs nothing up."""
        block = self.study.blocks[index]
        if block.standby:
            standby = dataclasses.replace(block.standby, backs_up=None)
            block = dataclasses.replace(block, standby=standby)
        return DesignSpace(dataclasses.replace(self.study, blocks=(block,), logic=Logic.series(1)))

    @cached_property
    def _all_settings(self) -> list[Decision]:
        return [*(each for block in self.blocks for each in block.settings), *self.settings]

    def _count_settings(self, crews: int) -> int:
        return math.prod(len(each.options_with(crews)) for each in self._all_settings)

    def _narrows(self, crews: int) -> bool:
        """Whether some setting has fewer options with so many crews."""
        if crews not in self._narrowings:
            self._narrowings[crews] = any(
                len(each.options_with(crews)) < len(each.options) for each in self._all_settings
            )
        return self._narrowings[crews]

    def _require_fixed(self, settings: Sequence[Decision], crews: int) -> None:
        for decision in settings:
            if len(decision.options_with(crews)) > 1:
                raise self._still_open(decision, f"the {decision.key[-1]} is")

    def _still_open(self, decision: Decision, subject: str) -> StudyError:
        advice = "Fix it, or run `redalloc optimize` and `redalloc export` one of its designs."
        cause = f"one design is needed, but {subject} open. {advice}"
        return mistake(self.study, decision.key, cause)

    def _is_supplied(self, choices: Sequence[Choice]) -> bool:
        used = unit_counts.usage(self.study.blocks, [choice.units for choice in choices])
        return all(used[name] <= most for name, most in self._supply.items())

    @cached_property
    def _reserve(self) -> tuple[Counts, ...]:
        return first_assignment(self.study)

    def _rationed(self, choices: Sequence[Choice]) -> list[Choice]:
        """Serve the blocks in file order, holding back enough for each later one to be built."""
        held = unit_counts.usage(self.study.blocks, self._reserve)
        left: Mapping[str, int] = {name: most - held[name] for name, most in self._supply.items()}
        rationed = []
        for block, choice, reserve in zip(self.study.blocks, choices, self._reserve, strict=True):
            left = unit_counts.take(left, block, tuple(-count for count in reserve))
            most = unit_counts.most_units(block, left)
            units = block.units or unit_counts.fitted(block, choice.units, most)
            left = unit_counts.take(left, block, units)
            rationed.append(Choice((units, *choice.settings)))
        return rationed


def count_designs(study: Study) -> int:
    return sum(DesignSpace(each).count() for each in each_alternative(study))


def all_designs(study: Study) -> Iterator[Design]:
    return DesignSpace(study).every_design()


def only_design(study: Study) -> Design:
    return DesignSpace(study).only_design()


def with_design(study: Study, design: Design) -> Study:
    return DesignSpace(study).fix(design)


def first_settings(settings: Sequence[Decision]) -> Settings:
    return tuple(decision.options[0] for decision in settings)


def middle_settings(settings: Sequence[Decision]) -> Settings:
    return tuple(decision.options[len(decision.options) // 2] for decision in settings)


def _combinations(settings: Sequence[Decision], crews: int) -> list[Settings]:
    return list(itertools.product(*(decision.options_with(crews) for decision in settings)))


def _narrowed(settings: Sequence[Decision], values: Sequence[Hashable], crews: int) -> list[Any]:
    return [
        value if value in decision.options_with(crews) else decision.options[0]
        for decision, value in zip(settings, values, strict=True)
    ]
