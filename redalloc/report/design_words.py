"""A simulated design in words, for a report that has tables of its spares and trades."""

from redalloc.files.study.usage import has_idle_general_crews
from redalloc.model.design import Design
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study
from redalloc.report.plant_words import counted


def has_general_crews(study: Study) -> bool:
    """Whether they are worth a mention: they have work, or are paid."""
    return bool(study.costs.crew) or not has_idle_general_crews(study)


def plant_wide_words(space: DesignSpace, design: Design) -> list[str]:
    """Return the words of the shared decisions, but for the stocks and the trades."""
    words = []
    for decision, value in zip(space.shared, design.shared, strict=True):
        section = decision.key[0]
        if section == "crews" and space.study.trades:
            if has_general_crews(space.study):
                words.append(counted(value, "general crew"))
        elif section not in ("spares", "trades"):
            words.append(decision.words(value))
    return list(filter(None, words))
