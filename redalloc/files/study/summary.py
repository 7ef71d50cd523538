"""What `redalloc check --json` prints."""

import math
from collections.abc import Sequence
from typing import Any

from redalloc.files.catalogue.columns import ColumnReading
from redalloc.files.study.acknowledging import warning_codes
from redalloc.files.study.writer import plain_document
from redalloc.model.space import count_designs
from redalloc.model.study import Study, each_alternative
from redalloc.model.trains import UnitMode, contents, unit_attribute, unit_modes, unit_price


def check_document(study: Study, columns: Sequence[ColumnReading] = ()) -> dict[str, Any]:
    """Return the number of designs and each component's means, in the study's time unit.

    With several alternatives, the components are the first one's.
    """
    counts = {each.alternative: count_designs(each) for each in each_alternative(study)}
    document = {
        "designs": sum(counts.values()),
        "time_unit": study.time_unit,
        "mission": study.mission,
        "components": {name: _component(study, name) for name in study.components},
        "columns": [column._asdict() for column in columns],
        "warnings": list(study.warnings),
        "warning_codes": warning_codes(study),
        "acknowledged": [vars(each) for each in study.basis.acknowledged if each.warning],
    }
    if None not in counts:
        document["alternatives"] = {
            name: {"designs": counts[name], "changes": changes}
            for name, changes in plain_document(study)["alternatives"].items()
        }
    return document


def mean_life(modes: Sequence[UnitMode]) -> float:
    """Return the mean running time between a unit's failures, in the long run and without PM."""
    if len(modes) == 1:
        return modes[0].life.mean
    rate = math.fsum(1 / mode.life.mean for mode in modes)
    return 1 / rate if rate else math.inf


def mean_repair(modes: Sequence[UnitMode]) -> float | None:
    """Return the modes' mean repair time, weighted by their rates, or None if one has no repair."""
    failing = [mode for mode in modes if mode.life.mean < math.inf] or modes[:1]
    times = [mode.keys.repair.mean for mode in failing if mode.keys.repair]
    if len(times) < len(failing):
        return None
    if len(times) == 1:
        return times[0]
    downtimes = (time / mode.life.mean for time, mode in zip(times, failing, strict=True))
    return math.fsum(downtimes) * mean_life(failing)


def _component(study: Study, name: str) -> dict[str, Any]:
    """Return the figures of one unit, with those of its parts."""
    components = study.components
    component = components[name]
    modes = unit_modes(components, name)
    attributes = [
        key for part in contents(components, name) for key, _ in components[part].attributes
    ]
    summary: dict[str, Any] = {
        "mean_life": mean_life(modes),
        "mean_repair": mean_repair(modes),
        "price": unit_price(components, name),
        "attributes": {key: unit_attribute(components, name, key) for key in attributes},
    }
    if component.modes:
        summary["modes"] = {mode.name: _mode(mode) for mode in modes[: len(component.modes)]}
    if component.parts:
        summary["parts"] = dict(component.parts)
    return summary


def _mode(mode: UnitMode) -> dict[str, Any]:
    return {
        "mean_life": mean_life([mode]),
        "mean_repair": mean_repair([mode]),
        "hidden": mode.keys.hidden,
    }
