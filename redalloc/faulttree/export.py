"""A design's fault tree as an Open-PSA model."""

import numpy as np

from redalloc.faulttree.design import Cause, event_tails
from redalloc.files.open_psa.writer import Law, open_psa_text
from redalloc.model.components import Component
from redalloc.model.fault_tree import FaultTree
from redalloc.model.study import Study
from redalloc.model.time_units import HOURS


def exported(study: Study, tree: FaultTree, causes: list[Cause]) -> str:
    """Return the XML. A life that the format has no law for is written as its probability."""
    hours = HOURS[study.time_unit]
    failed, _ = event_tails(study.components, causes, np.array([study.mission]))
    laws = [
        _law(study.components[name], shock, hours) or Law("float", (probability,))
        for (name, shock), probability in zip(causes, failed[:, 0].tolist(), strict=True)
    ]
    return open_psa_text(tree, laws, study.name or "plant", study.mission * hours)


def _law(part: Component, shock: bool, hours: float) -> Law | None:
    if shock:
        return Law("exponential", (part.shock_rate / hours,))
    stretch = hours / (1 - part.beta_factor)
    values = part.life.standard()
    if part.life.family == "exponential":
        return Law("exponential", (values[0] / stretch,))
    if part.life.family == "weibull":
        shape, scale, location = values
        return Law("Weibull", (scale * stretch, shape, location * stretch))
    return None
