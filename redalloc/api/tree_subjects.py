"""What a fault-tree analysis is about: a study's design, or an Open-PSA model."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from redalloc.api.tree_with_repair import RepairedSubject
from redalloc.evaluate.methods import FAULT_TREE, require
from redalloc.evaluate.plant.resolving import only_plant
from redalloc.evaluate.statistics.spread import Draws, latin_hypercube
from redalloc.evaluate.uncertainty import draw_parameters, drawn_components
from redalloc.faulttree.causes import event_tails, hazards_of
from redalloc.faulttree.design import design_tree
from redalloc.faulttree.export import exported
from redalloc.faulttree.expressions import Chances, Expressions
from redalloc.faulttree.omissions import Omission, is_repaired, omissions, static_study
from redalloc.files.open_psa.reader import File, read_model
from redalloc.files.study.cautions import cautions
from redalloc.files.study.writer import study_document
from redalloc.model.components import Component
from redalloc.model.errors import StudyError
from redalloc.model.probability import Floats
from redalloc.model.space import only_design, with_design
from redalloc.model.study import Study

Sampler = Callable[[slice], Chances]

_STEPS = 50
_STEPS_WITH_TESTS = 1000


class DesignSubject:
    """`steps` is how many a curve over the mission needs, or 0 if nothing changes with time."""

    steps = _STEPS
    unquantified: str | None = None

    def __init__(self, study: Study) -> None:
        static = static_study(study)
        self._study = study
        self._fixed = with_design(static, only_design(static))
        plant = only_plant(self._fixed)
        require(FAULT_TREE, plant)
        self._design = design_tree(plant.blocks, study.logic, study.source)
        self.omissions = omissions(study, plant.blocks)
        self.is_repaired = is_repaired(study)
        self.tree = self._design.tree
        self.name = study.name or study.source
        self.top = self.tree.gates[-1].name
        self.mission = study.mission
        self.time_unit = study.time_unit
        self.seed = study.simulation.seed
        self.warnings = _relevant_warnings(study)
        self.warnings += [each.text for each in self.omissions if each.is_unsafe]
        self.notes = [each.text for each in self.omissions if not each.is_unsafe]

    def inputs(self, whole: bool) -> dict[str, Any]:
        return {"study": study_document(self._study)}

    def at(self, times: Floats) -> Chances:
        return self._chances(self._study.components, times)

    def sampler(self, samples: int) -> tuple[Draws, Sampler]:
        fields = ("life", "beta_factor", "initial_age")
        parameters, draws = draw_parameters(self._fixed, samples, fields)

        def sample(columns: slice) -> Chances:
            times = np.full(columns.stop - columns.start, self.mission)
            return self._chances(drawn_components(self._study, parameters, columns), times)

        return draws, sample

    def open_psa(self) -> str:
        remarks = {f"leaves-out-{each.topic}": each.text for each in self.omissions}
        return exported(self._study, self._design, remarks)

    def _chances(self, components: Mapping[str, Component], times: Floats) -> Chances:
        causes = self._design.causes
        failed, sound = event_tails(hazards_of(components, causes), causes, times)
        return Chances(failed, sound, np.isfinite(failed.sum(axis=0)), [])


class ModelSubject:
    time_unit = "hour"
    omissions: Sequence[Omission] = ()

    def __init__(self, files: Sequence[File], top: str | None, mission: float, seed: int) -> None:
        model = read_model(files, top)
        self._files = files
        self._expressions = Expressions(model, mission)
        self.tree = model.tree
        self.name = model.name
        self.top = model.top
        self.mission = mission
        self.seed = seed
        self.warnings = model.warnings
        self.notes = model.notes
        self.unquantified = model.unquantified
        operations = self._expressions.operations
        self.steps = _STEPS_WITH_TESTS if "periodic-test" in operations else _STEPS
        self.steps *= "time" in operations
        if any(term.operation == "periodic-test" and len(term.inputs) > 5 for term in model.terms):
            self.notes.append(
                "In a <periodic-test>, a bad restart can follow a test or a repair, as the "
                "specification's text says. In its Markov graph, and in SCRAM, it follows a "
                "repair only."
            )
        if "histogram" in operations:
            self.warnings.append(
                "A <histogram> is read as the specification defines it: each bin's second number "
                "is a value, as likely as the bin is wide. SCRAM reads it as a weight."
            )

    def inputs(self, whole: bool) -> dict[str, Any]:
        """With `whole`, the files' texts are included, so that the run can be repeated."""
        texts = {"sources": [file.text for file in self._files]} if whole else {}
        return {"study": None, "files": [file.name for file in self._files], **texts}

    def at(self, times: Floats) -> Chances:
        return self._expressions.chances(times)

    def sampler(self, samples: int) -> tuple[Draws, Sampler]:
        names = self._expressions.deviates
        shares = latin_hypercube(len(names), samples, self.seed)

        def sample(columns: slice) -> Chances:
            times = np.full(columns.stop - columns.start, self.mission)
            return self._expressions.chances(times, shares[:, columns])

        return Draws(names, shares, sample(slice(0, min(samples, 100))).truncated), sample

    def open_psa(self) -> str:
        raise StudyError(f"{self.tree.source}: this is Open-PSA already. Only a study is exported.")


Subject = DesignSubject | RepairedSubject | ModelSubject


def _relevant_warnings(study: Study) -> list[str]:
    """Leave out those that only matter to the study's objectives, such as a missing repair."""
    plain = dataclasses.replace(study, objectives=("reliability",), limits=())
    beside = tuple(
        {cause for _, cause in cautions(study)} - {cause for _, cause in cautions(plain)}
    )
    return [warning for warning in study.warnings if not warning.endswith(beside)]
