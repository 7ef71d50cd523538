"""pymoo's NSGA-II, a generation at a time, with the guides' designs joining its offspring."""

import dataclasses
import itertools
from collections.abc import Callable, Iterator

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population
from pymoo.core.termination import NoTermination
from scipy.spatial.distance import cdist

from redalloc.model.design import Design
from redalloc.search.front.dominance import Rows
from redalloc.search.front.racing import race_newcomers
from redalloc.search.genetic.allowance import Allowance
from redalloc.search.genetic.genes import Genes
from redalloc.search.genetic.guides import LocalSearch, Proposals
from redalloc.search.genetic.moves import Moves
from redalloc.search.genetic.operators import Unseen
from redalloc.search.genetic.problem import ArchiveProblem
from redalloc.search.store.archive import Archive
from redalloc.search.warm_start.block_scores import score_blocks
from redalloc.search.warm_start.surrogate import Surrogate

# Shares of a generation. What one source cannot fill goes to the next, and the rest to NSGA-II.
_PROPOSED = 0.4
_GUIDED = 0.8
_SCOUTS = 0.1
# The blocks' scores take about this share of the events of the search itself.
_SCORING_SHARE = 0.3
_BREEDING_ROUNDS = 5


class Evolution:
    def __init__(
        self, archive: Archive, designs: int, population: int, out_of_time: Callable[[], bool]
    ) -> None:
        self._archive = archive
        self._genes = Genes(archive.space)
        self._moves = Moves(self._genes)
        self._problem = ArchiveProblem(archive, self._moves)
        study = archive.study
        population = max(min(population, designs), 2)
        self._settings = dataclasses.replace(study.search, population=population)
        self._designs = designs
        self._out_of_time = out_of_time
        self._random = np.random.default_rng([study.simulation.seed, 1])
        self._unlisted = archive.space.every_design()
        self._allowance = Allowance(archive)
        self._proposals: Proposals | None = None
        self._local: LocalSearch | None = None
        self._algorithm = NSGA2(
            pop_size=population,
            eliminate_duplicates=Unseen(self._genes, archive.rows),
            **self._problem.operators(),
        )
        self._algorithm.setup(
            self._problem, termination=NoTermination(), seed=study.simulation.seed % 2**32
        )
        self._algorithm.mating.n_max_iterations = _BREEDING_ROUNDS

    def generations(self, batch: dict[Design, None]) -> Iterator[Rows]:
        """Yield the front after each generation, from this first one on, while designs last."""
        archive = self._archive
        size = self._settings.population
        front = archive.running_front()
        while True:
            self._fill(batch, size)
            rows = self._tell(list(batch))
            race_newcomers(archive, front, rows)
            front = archive.running_front()
            yield front
            if len(archive) >= self._designs:
                return
            self._allowance.renew(front, size)
            batch = self._guided(front, size)
            self._breed(batch, size)

    def first_generation(self) -> dict[Design, None]:
        """Scouts go first, so that an early interrupt has a front and the work can be gauged."""
        archive = self._archive
        settings = self._settings
        if not settings.warm_start:
            return {}
        study = self._archive.study
        budget = settings.population * settings.generations
        surrogate = None
        scouts = self._moves.cheap_to_rich(max(int(_SCOUTS * settings.population), 2), self._random)
        batch = dict.fromkeys(scouts[: settings.population])
        archive.progress.begin("Trying cheap and rich designs", len(batch))
        archive.evaluate(batch)
        if study.logic.is_series and self._designs > budget and not self._out_of_time():
            sampled = [entry.requests[0] for entry in archive.entries.values() if entry.histories]
            events = (
                budget
                * _SCORING_SHARE
                * float(np.median([request.effort() for request in sampled] or [1e5]))
            )
            scores = score_blocks(archive, events, self._random, self._out_of_time)
            surrogate = Surrogate(self._moves, archive.criteria, scores)
            self._proposals = Proposals(archive, surrogate)
            batch |= dict.fromkeys(self._proposals.first(settings.population - len(batch)))
        self._local = LocalSearch(archive, self._moves, surrogate, self._random)
        return batch | dict.fromkeys(
            self._moves.cheap_to_rich(settings.population - len(batch), self._random)
        )

    def _guided(self, front: Rows, size: int) -> dict[Design, None]:
        batch: dict[Design, None] = {}
        if self._proposals:
            proposed = self._proposals.next(front, int(_PROPOSED * size), self._allowance)
            batch = {design: None for design in proposed if design not in self._archive.rows}
        if self._local:
            self._local.next(front, int(_GUIDED * size) - len(batch), self._allowance, batch)
        return batch

    def _breed(self, batch: dict[Design, None], size: int) -> None:
        algorithm = self._algorithm
        # Racing has sharpened some estimates since these designs joined the population.
        algorithm.pop = Population.new(
            X=algorithm.pop.get("X"),
            rank=algorithm.pop.get("rank"),
            crowding=algorithm.pop.get("crowding"),
        )
        algorithm.evaluator.eval(self._problem, algorithm.pop)
        algorithm.n_offsprings = size - len(batch)
        offspring = algorithm.ask()
        if offspring is not None:
            children = offspring.get("X")
            parents = algorithm.pop.get("X")
            likest = cdist(children, parents, "cityblock").argmin(axis=1)
            for child, parent in zip(
                self._genes.decode(children), self._genes.decode(parents[likest]), strict=True
            ):
                if self._allowance.admits(self._archive.rows[parent]):
                    batch[child] = None

    def _fill(self, batch: dict[Design, None], size: int) -> None:
        """Top up with unseen designs: near the population, anywhere, then from the full list."""
        rows = self._archive.rows
        population = self._algorithm.pop
        if len(batch) >= size:
            return
        parents = (
            []
            if population is None
            else self._genes.decode(self._random.permutation(population.get("X")))
        )
        stepped = (
            self._moves.one_step(parent, self._random)
            for parent in parents * 3
            if not self._allowance.is_spent_for(rows[parent])
        )
        drawn = (self._moves.drawn(self._random) for _ in range(5 * size))
        for design in itertools.chain(stepped, drawn, self._unlisted):
            if design not in rows:
                batch[design] = None
            if len(batch) >= size:
                return

    def _tell(self, designs: list[Design]) -> list[int]:
        population = Population.new(X=self._genes.encode(designs))
        self._algorithm.evaluator.eval(self._problem, population)
        self._algorithm.tell(infills=population)
        return [self._archive.rows[design] for design in designs]
