"""Roughly how much happens in a history, and the refusal of designs in which too much would."""

import math
from typing import NamedTuple

from redalloc.model.components import Component
from redalloc.model.errors import StudyError
from redalloc.model.limits import MAX_EXPECTED_EVENTS, SHORTEST_SHARE_OF_MISSION
from redalloc.model.probability import failed_by
from redalloc.model.study import Study, place


class Workload(NamedTuple):
    """One unit's failures, PMs and events in a mission, and the share of it with a crew."""

    failures: float
    pms: float
    events: float
    load: float


def unit_workload(
    study: Study, part: Component, interval: float | None, repaired: bool
) -> Workload:
    """Estimate from mean times. It sizes chunks and steers sampling, and enters no result."""
    mission = study.mission
    failing = float(failed_by(part.life, part.beta_factor, mission)[0])
    failures = min(failing + part.shock_rate * mission, 1.0)
    load = pms = 0.0
    _check_duration(study, part, "life", part.life.mean)
    if repaired and part.repair:
        repair, delay = part.repair.mean, part.delay.mean if part.delay else 0.0
        _check_duration(study, part, "repair", repair)
        cycle = part.life.mean + repair + delay
        if failing > 0.5 or part.shock_rate:
            failures = max(failures, mission / cycle if cycle else math.inf)
    if interval is not None and part.pm_time:
        _check_duration(study, part, "pm_duration", part.pm_time.mean)
        pms = mission / interval
        if part.pm_restoration == 1:
            early = float(failed_by(part.life, part.beta_factor, interval)[0])
            maintained = pms * early / (1 - early / 2) + part.shock_rate * mission
            failures = min(failures, max(maintained, failures / 20))
        load = pms * min(part.pm_time.mean / mission, 1.0)
    if repaired and part.repair:
        load += failures * min(part.repair.mean / mission, 1.0)
    events = 2 * (failures + pms) + 1
    if events > MAX_EXPECTED_EVENTS:
        raise too_many_events(study, f"components.{part.name}", events)
    return Workload(failures, pms, events, load)


def too_many_events(study: Study, key: str, events: float) -> StudyError:
    count = f"about {events:.0e}" if math.isfinite(events) else "endless"
    return StudyError(
        f"{place(study, key)}: one mission would hold {count} failures, repairs and PMs; the limit "
        f"is {MAX_EXPECTED_EVENTS:,}. Check the time units of the mission, lives and PM intervals."
    )


def _check_duration(study: Study, part: Component, key: str, mean: float) -> None:
    if 0 < mean < SHORTEST_SHARE_OF_MISSION * study.mission:
        raise StudyError(
            f"{place(study, f'components.{part.name}.{key}')}: a mean of {mean:g} is too short to "
            f"simulate beside a mission of {study.mission:g}; the limit is "
            f"{SHORTEST_SHARE_OF_MISSION:g} of the mission. Check the time units."
        )
