"""A design's fault tree on the basis of unavailability, and the simulated figures beside it."""

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np

from redalloc.evaluate.methods import REPAIRED_TREE, require
from redalloc.evaluate.plant.resolving import only_plant
from redalloc.evaluate.statistics.spread import Draws
from redalloc.evaluate.uncertainty import draw_parameters, drawn_components
from redalloc.faulttree.design import design_tree
from redalloc.faulttree.expressions import Chances
from redalloc.faulttree.simplifications import simplifications
from redalloc.faulttree.with_repair import event_means
from redalloc.files.results.repair_tree_document import Simulated
from redalloc.files.study.writer import study_document
from redalloc.model.errors import StudyError
from redalloc.model.measures import EstimateJson, scaled
from redalloc.model.probability import Floats
from redalloc.model.space import only_design, with_design
from redalloc.model.study import Study
from redalloc.model.time_units import HOURS
from redalloc.report.numbers import format_value

# The tree is warned of if it lies outside the simulated interval by more than this factor.
_FAR_APART = 1.25
_DRAWN_FIELDS = ("life", "repair", "delay", "pm_duration", "beta_factor", "initial_age")


class RepairedSubject:
    """Its events do not change with time, and every decision of its study is fixed."""

    steps = 0
    unquantified: str | None = None

    def __init__(self, study: Study) -> None:
        self._study = study
        self._fixed = with_design(study, only_design(study))
        plant = only_plant(self._fixed)
        require(REPAIRED_TREE, plant)
        design = design_tree(plant.blocks, study.logic, study.source, planned=plant.shutdowns)
        self.tree = design.tree
        self.unavailability, self.frequency = event_means(plant, design.sources)
        self.omissions = simplifications(study, plant)
        self.name = study.name or study.source
        self.top = study.logic.gates[-1].name
        self.mission = study.mission
        self.time_unit = study.time_unit
        self.seed = study.simulation.seed
        self.warnings = [*study.warnings, *(x.text for x in self.omissions if x.is_unsafe)]
        self.notes = [each.text for each in self.omissions if not each.is_unsafe]

    def inputs(self, whole: bool) -> dict[str, Any]:
        return {"study": study_document(self._study)}

    def at(self, times: Floats) -> Chances:
        return _chances(np.repeat(self.unavailability[:, None], len(times), axis=1))

    def sampler(self, samples: int) -> tuple[Draws, Callable[[slice], Chances]]:
        parameters, draws = draw_parameters(self._fixed, samples, _DRAWN_FIELDS)

        def one(sample: int) -> Floats:
            components = drawn_components(self._fixed, parameters, sample)
            plant = only_plant(dataclasses.replace(self._fixed, components=components))
            design = design_tree(plant.blocks, self._fixed.logic, "", planned=plant.shutdowns)
            found = dict(
                zip(design.tree.events, event_means(plant, design.sources)[0], strict=True)
            )
            # A beta factor that is drawn as 0 has no event.
            return np.array([found.get(name, 0.0) for name in self.tree.events])

        def sample(columns: slice) -> Chances:
            return _chances(np.column_stack([one(at) for at in range(columns.start, columns.stop)]))

        return draws, sample

    def open_psa(self) -> str:
        raise StudyError(
            f"{self.tree.source}: --open-psa writes the tree without repair. Leave out --basis."
        )

    def beside_simulation(self, top: float, frequency: float, jobs: int | None) -> dict[str, Any]:
        """Return the keys `simulated` and `warnings`."""
        from redalloc.evaluate.comparing.differences import estimate_of
        from redalloc.evaluate.comparing.runs import case_of, run_together
        from redalloc.evaluate.evaluator import STATES_IN_SIMULATE, Evaluator
        from redalloc.evaluate.execution.workers import Workers
        from redalloc.evaluate.statistics.doubts import design_warnings

        case = case_of(self._fixed, Evaluator(STATES_IN_SIMULATE))
        with Workers(jobs) as workers:
            try:
                ((figures, _),) = run_together(workers, [case], reliability=False)
            except StudyError as error:
                cause = f"The tree is not checked, since the plant cannot be evaluated: {error}"
                return {"simulated": None, "warnings": [cause]}
        simulated: Simulated = {
            "method": figures.outcome.method,
            "histories": figures.outcome.histories,
            "unavailability": estimate_of(figures, "unavailability").to_dict(),
            "frequency": scaled(estimate_of(figures, "outages"), 1 / self.mission).to_dict(),
        }
        yearly = HOURS["year"] / HOURS[self.time_unit]
        warnings = [
            *_disagreement("unavailability", top, simulated["unavailability"], 1.0),
            *_disagreement("number of outages a year", frequency, simulated["frequency"], yearly),
        ]
        doubts = {k: v for k, v in figures.doubts().items() if k in ("unavailability", "outages")}
        warnings += [f"In the simulation: {each}" for each in design_warnings(doubts)]
        return {"simulated": simulated, "warnings": warnings}


def _chances(failed: Floats) -> Chances:
    return Chances(failed, 1 - failed, np.isfinite(failed.sum(axis=0)), [])


def _disagreement(what: str, tree: float, simulated: EstimateJson, factor: float) -> list[str]:
    if simulated["low"] / _FAR_APART <= tree <= simulated["high"] * _FAR_APART:
        return []
    way = "understates" if tree < simulated["low"] else "overstates"
    found = format_value(factor * (simulated["mean"] or simulated["high"]), digits=2)
    return [
        f"The tree {way} the {what}: it gives {format_value(factor * tree, digits=2)}, and the "
        f"plant with all its rules {'under ' * (not simulated['mean'])}{found}. Quote that figure, "
        "and read the ranking of the cut sets with what the tree leaves out in mind."
    ]
