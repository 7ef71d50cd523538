"""Where a search under `auto` turns to renewal equations in place of more histories.

They never replace a design's first histories, which its reliability needs anyway. They replace the
longer runs that a design near the front would get. A search of few designs can afford them for all.
"""

from redalloc.evaluate.evaluator import Evaluator
from redalloc.evaluate.exact.renewal.forecast import forecast
from redalloc.evaluate.exact.renewal.plants import first_dependence
from redalloc.evaluate.methods import AUTO
from redalloc.model.plant import Plant
from redalloc.model.study import Study
from redalloc.search.front.criteria import Criteria

# The work, in events, that a search may add by solving every design at first sight.
_SPARE_WORK = 60_000_000
# A kind of unit is solved once, and taken to serve at least this many designs.
_DESIGNS_FOR_EACH_UNIT = 20
# Small Markov chains for fixed times are tried where each design has this much to spare.
_WORK_FOR_FIXED_TIMES = 200_000


class Solving:
    """`designs` is how many the study allows."""

    def __init__(
        self, study: Study, criteria: Criteria, designs: int, evaluator: Evaluator
    ) -> None:
        self._evaluator = evaluator
        search = study.search
        if search.algorithm != "exhaustive":
            designs = min(designs, search.population * search.generations)
        self._at_first_sight = _SPARE_WORK / max(designs, 1)
        self._is_auto = study.simulation.method == AUTO
        self._is_open = self._is_auto and not criteria.needs_reliability

    def at_first_sight(self, plant: Plant) -> bool:
        evaluator = self._evaluator
        has_time = self._is_auto and self._at_first_sight >= _WORK_FOR_FIXED_TIMES
        if has_time and evaluator.solver.can_extrapolate(plant, evaluator.most_states):
            return True
        return self.is_quicker(plant, self._at_first_sight)

    def is_quicker(self, plant: Plant, events: float) -> bool:
        """Whether renewal equations apply, and should take less time than so many events."""
        if not self._is_open or first_dependence(plant):
            return False
        work = forecast([plant])
        return work.combining + work.units / _DESIGNS_FOR_EACH_UNIT <= events
