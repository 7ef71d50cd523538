"""A design's fault tree as an Open-PSA model."""

from collections.abc import Mapping

import numpy as np

from redalloc.faulttree.causes import Hazard
from redalloc.faulttree.design import DesignTree
from redalloc.files.open_psa.writer import Law, open_psa_text
from redalloc.model.study import Study
from redalloc.model.time_units import HOURS


def exported(study: Study, design: DesignTree, remarks: Mapping[str, str]) -> str:
    """Return the XML. A life that the format has no law for is written as its probability."""
    hours = HOURS[study.time_unit]
    by_cause = {
        cause: _law(hazard, hours) or _probability(hazard, study.mission)
        for cause, hazard in design.hazards.items()
    }
    laws = [by_cause[cause] for cause in design.causes]
    if study.alternative:
        remarks = {"alternative": study.alternative, **remarks}
    return open_psa_text(design.tree, laws, study.name or "plant", study.mission * hours, remarks)


def _law(hazard: Hazard, hours: float) -> Law | None:
    life = hazard.life
    if hazard.is_shock:
        return Law("exponential", (hazard.beta_factor / life.mean / hours,))
    stretch = hours / (1 - hazard.beta_factor)
    values = life.standard()
    if life.family == "exponential":
        return Law("exponential", (values[0] / stretch,))
    if life.family == "weibull" and not hazard.is_aged:
        shape, scale, location = values
        return Law("Weibull", (scale * stretch, shape, location * stretch))
    return None


def _probability(hazard: Hazard, mission: float) -> Law:
    failed, _ = hazard.tails(np.array([mission]))
    return Law("float", (float(failed[0]),))
