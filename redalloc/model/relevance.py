"""Which measures, cost terms and causes a study has. Tables and pages leave out the rest."""

from redalloc.model.measures import CAUSES, MEASURES, TIME_SHORT
from redalloc.model.study import Study, attribute_names, each_alternative
from redalloc.model.trains import own_modes


def measure_names(study: Study) -> tuple[str, ...]:
    """Return the measures, less any whose name an attribute has."""
    attributes = attribute_names(study)
    return tuple(name for name in MEASURES if name not in attributes)


def shows_time_short(study: Study) -> bool:
    """Without a demand it only repeats the unavailability, so it must then be asked for."""
    goals = {*study.objectives, *(limit.name for limit in study.limits)}
    return TIME_SHORT in measure_names(study) and (has_demand(study) or TIME_SHORT in goals)


def has_demand(study: Study) -> bool:
    return any(each.demand is not None for each in each_alternative(study))


def absent_terms(study: Study) -> set[str]:
    """Return the cost terms that charge for something that the study does not have."""
    if study.alternatives:
        return set.intersection(*map(absent_terms, study.alternatives))
    has = {
        "tests": any(block.test for block in study.blocks),
        "shutdowns": bool(study.shutdowns),
        "holding": bool(study.spares),
        "trades": bool(study.trades),
    }
    return {term for term, is_there in has.items() if not is_there}


def causes_in(study: Study) -> list[str]:
    """Return the causes of downtime, less those that take something that the study lacks."""
    modes = (mode for part in study.components.values() for mode in own_modes(part).values())
    has = {
        "hidden": any(mode.hidden for mode in modes),
        "spare": bool(study.spares),
        "starting": any(block.standby and block.standby.start_time for block in study.blocks),
        "shutdown": bool(study.shutdowns),
    }
    return [cause for cause in CAUSES if has.get(cause, True)]
