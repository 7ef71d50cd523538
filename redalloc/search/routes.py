"""How one alternative's designs are gone through: all of them, the exact front, or by evolution."""

import itertools
from collections.abc import Callable, Iterator

from redalloc.evaluate.methods import AUTO, EXACT
from redalloc.search.front.dominance import Rows
from redalloc.search.genetic.evolution import Evolution
from redalloc.search.store.archive import Archive
from redalloc.search.warm_start.exact_front import exact_front


class Route:
    """`population` is how many designs a step evaluates. `front` is the latest."""

    def __init__(self, archive: Archive, population: int) -> None:
        self.archive = archive
        self.designs = archive.space.count()
        self.population = population
        self.front: Rows = archive.front()
        # Whether dynamic programming gave its whole front.
        self.is_solved = False
        self._steps: Iterator[Rows] = iter(())

    @property
    def is_done(self) -> bool:
        return self.is_solved or len(self.archive) >= self.designs

    @property
    def is_exact(self) -> bool:
        entries = self.archive.entries.values()
        return self.is_solved or (self.is_done and all(x.stage == "exact" for x in entries))

    def prepare(self, out_of_time: Callable[[], bool]) -> None:
        """Choose the way, and do what comes before the first generation."""
        archive = self.archive
        study = archive.study
        if study.search.algorithm == "exhaustive":
            self._steps = self._every_design()
            return
        is_large = self.designs > self.population * study.search.generations
        if is_large and study.search.warm_start and study.simulation.method in (AUTO, EXACT):
            designs = exact_front(archive)
            if designs is not None:
                archive.progress.begin("Evaluating the exact front", len(designs))
                archive.evaluate(designs, EXACT)
                self.front = archive.front()
                self.is_solved = True
                return
        evolution = Evolution(archive, self.designs, self.population, out_of_time)
        self._steps = evolution.generations(evolution.first_generation())

    def step(self, generation: int) -> None:
        self.archive.generation = generation
        self.front = next(self._steps, self.front)

    def _every_design(self) -> Iterator[Rows]:
        archive = self.archive
        designs = archive.space.every_design()
        size = max(self.population, self.designs // 100)
        while archive.evaluate(itertools.islice(designs, size)):
            yield archive.running_front()
