"""How one alternative's designs are gone through: all of them, the exact front, or by evolution."""

import itertools
import math
import random
from collections.abc import Iterator

from redalloc.evaluate.methods import AUTO, EXACT
from redalloc.search.front.allotting import Work
from redalloc.search.front.confirming import Quota, confirm
from redalloc.search.front.dominance import Rows
from redalloc.search.front.spacing import most_confirmed
from redalloc.search.genetic.evolution import Evolution
from redalloc.search.store.archive import Archive
from redalloc.search.timetable import Deadline
from redalloc.search.warm_start.exact_front import exact_front
from redalloc.search.warm_start.solved_front import solve_front

# Under a time limit, so many designs are evaluated between looks at the clock.
_DESIGNS_IN_A_HURRY = 10


class Route:
    """It has this `share` of the search's population, time and work. `front` is the latest."""

    def __init__(self, archive: Archive, share: float) -> None:
        self.archive = archive
        self.designs = archive.space.count()
        self.population = max(int(share * archive.study.search.population + 1e-9), 2)
        self.front: Rows = archive.front()
        # Its part of the budget so far: the designs evaluated, and those that scores passed over.
        self.spent = 0
        # Whether dynamic programming gave its front, and whether that is proven to be whole.
        self.is_solved = False
        self._is_proven = False
        # To which its front was thinned, or 0.
        self.spacing = 0.0
        self.is_cut_short = False
        self._share = share
        self._evolution: Evolution | None = None
        self._steps: Iterator[Rows] = iter(())

    @property
    def is_done(self) -> bool:
        return self.is_solved or len(self.archive) >= self.designs

    @property
    def is_exact(self) -> bool:
        if self.is_solved:
            return self._is_proven
        return self.is_done and all(x.stage == "exact" for x in self.archive.entries.values())

    @property
    def _is_picking(self) -> bool:
        return self._evolution is not None and self._evolution.is_picking

    def planned(self) -> int:
        """Return about how many designs it will evaluate."""
        if self._evolution is None:
            return 0 if self.is_solved else self.designs
        later = self._evolution.size * (self.archive.study.search.generations - 1)
        return min(self._evolution.first_size + later, self.designs)

    def prepare(self, scoring: Deadline, searching: Deadline) -> None:
        """Choose the way, and do what comes before the first generation."""
        archive = self.archive
        study = archive.study
        if study.search.algorithm == "exhaustive":
            self._steps = self._every_design(searching)
            return
        is_large = self.designs > self.population * study.search.generations
        if is_large and study.search.warm_start and study.simulation.method in (AUTO, EXACT):
            self.is_solved = self._prove_front() or self._solve_front(scoring)
            self.front = archive.front()
        if not self.is_solved:
            evolution = self._evolution = Evolution(archive, self.designs, self.population)
            self._steps = evolution.generations(evolution.first_generation(scoring), searching)

    def step(self, generation: int) -> None:
        self.archive.generation = generation
        self.front = next(self._steps, self.front)
        self.spent = self.spent + self.population if self._is_picking else len(self.archive)

    def confirm(self, work: Work, end_of_racing: Deadline, deadline: Deadline) -> None:
        if not self.is_solved:
            if self._is_picking:
                # The scores have picked designs that are all near the front.
                end_of_racing = Deadline(-math.inf)
            most = most_confirmed(self._share)
            confirmed = confirm(self.archive, Quota(work, most, end_of_racing, deadline))
            self.front, self.spacing, self.is_cut_short = confirmed

    def _prove_front(self) -> bool:
        archive = self.archive
        if designs := exact_front(archive):
            archive.progress.begin("Evaluating the exact front", len(designs))
            archive.evaluate(designs, EXACT)
            self._is_proven = True
        return self._is_proven

    def _solve_front(self, deadline: Deadline) -> bool:
        solved = solve_front(self.archive, most_confirmed(self._share), deadline)
        if solved:
            self.spacing, self.is_cut_short = solved
        return solved is not None

    def _every_design(self, deadline: Deadline) -> Iterator[Rows]:
        archive = self.archive
        designs = archive.space.every_design()
        size = max(self.population, self.designs // 100)
        if deadline.at < math.inf:
            # The list starts with the cheapest, and the time may run out before its end.
            listed = list(designs)
            random.Random(archive.study.simulation.seed).shuffle(listed)
            designs = iter(listed)
            size = _DESIGNS_IN_A_HURRY
        while archive.evaluate(itertools.islice(designs, size)):
            yield archive.running_front()
