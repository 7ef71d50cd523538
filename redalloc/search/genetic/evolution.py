"""pymoo's NSGA-II, a generation at a time, with the guides' designs joining its offspring."""

import dataclasses
import itertools
import math
from collections.abc import Iterator

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population
from pymoo.core.termination import NoTermination
from scipy.spatial.distance import cdist

from redalloc.model.design import Design
from redalloc.search.front.dominance import Rows
from redalloc.search.front.racing import race_newcomers
from redalloc.search.front.spacing import coarse_to_fine
from redalloc.search.genetic.allowance import Allowance
from redalloc.search.genetic.genes import Genes
from redalloc.search.genetic.guides import LocalSearch, Proposals
from redalloc.search.genetic.moves import Moves
from redalloc.search.genetic.operators import Unseen
from redalloc.search.genetic.problem import ArchiveProblem
from redalloc.search.genetic.undersized import Undersized
from redalloc.search.store.archive import Archive
from redalloc.search.timetable import Deadline
from redalloc.search.warm_start.block_scores import score_blocks
from redalloc.search.warm_start.surrogate import Surrogate

# Shares of a generation. What one source cannot fill goes to the next, and the rest to NSGA-II.
_PROPOSED = 0.4
_GUIDED = 0.8
_SCOUTS = 0.1
# The blocks' scores take about this share of the events of the search itself.
_SCORING_SHARE = 0.5
_BREEDING_ROUNDS = 5
_MOST_DEFERRED = 20
# Where the whole budget would take more events than this, the scores pick a share of each
# generation after the first, and only those designs are evaluated.
_LONG_SEARCH = 4e8
_PICKED_SHARE = 0.12
# In a large plant, whose first runs are shorter, that share is up to so many times as large.
_MOST_MORE_PICKED = 1.35
_FEWEST_PICKED = 8
# The first generation is then so many times as large as the others.
_FIRST_PICKED = 4
# And designs with rare outages get this share of their usual allowance.
_RARE_WHEN_PICKING = 0.5
# What a scout is taken to cost if none was sampled.
_USUAL_EFFORT = 1e5
# Under a time limit, so many designs are evaluated between looks at the clock.
_FEWEST_IN_A_HURRY = 4
# Of the time for scoring.
_SCOUTING_SHARE = 0.03


class Evolution:
    """`size` is how many designs a generation evaluates."""

    def __init__(self, archive: Archive, designs: int, population: int) -> None:
        self._archive = archive
        self._genes = Genes(archive.space)
        self._moves = Moves(self._genes)
        self._problem = ArchiveProblem(archive, self._moves)
        study = archive.study
        population = max(min(population, designs), 2)
        self._settings = dataclasses.replace(study.search, population=population)
        self._designs = designs
        self.size = population
        # How many times shorter than the study's histories a design's first run is.
        self._shortening = study.simulation.histories / archive.first_histories
        self._undersized = Undersized(archive)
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

    @property
    def first_size(self) -> int:
        return min(_FIRST_PICKED * self.size, self._settings.population)

    @property
    def is_picking(self) -> bool:
        return self.size < self._settings.population

    def generations(self, batch: dict[Design, None], deadline: Deadline) -> Iterator[Rows]:
        """Yield the front after each generation, from this first one on, while designs last."""
        archive = self._archive
        front = archive.running_front()
        size = self.first_size
        while True:
            batch = self._filled(batch, size)
            rows = self._tell(self._evaluated(list(batch), deadline))
            if not (deadline.has_passed or self.is_picking):
                race_newcomers(archive, front, rows)
            front = archive.running_front()
            yield front
            if len(archive) >= self._designs:
                return
            size = self.size
            self._allowance.renew(front, size * self._weight_of_the_rare())
            batch = self._guided(front, size)
            self._breed(batch, size)

    def first_generation(self, deadline: Deadline) -> dict[Design, None]:
        """Scouts go first, so that an early interrupt has a front and the work can be gauged."""
        archive = self._archive
        settings = self._settings
        if not settings.warm_start:
            return {}
        budget = settings.population * settings.generations
        surrogate = None
        # In a large plant, a design drawn at random is slow to evaluate and far from the front.
        share = _SCOUTS / self._shortening
        scouts = self._moves.cheap_to_rich(max(int(share * settings.population), 3), self._random)
        batch = dict.fromkeys(scouts[: settings.population])
        archive.progress.begin("Trying cheap and rich designs", len(batch))
        if deadline.at == math.inf:
            archive.evaluate(batch)
        else:
            batch = dict.fromkeys(self._scouted(list(batch), deadline.part(_SCOUTING_SHARE)))
        if archive.study.logic.is_series and self._designs > budget and not deadline.has_passed:
            events = budget * self._usual_effort()
            if events > _LONG_SEARCH:
                picked = _PICKED_SHARE * min(self._shortening, _MOST_MORE_PICKED)
                self.size = min(max(int(picked * self.size), _FEWEST_PICKED), self.size)
                events = _LONG_SEARCH + picked * (events - _LONG_SEARCH)
            scores = score_blocks(archive, _SCORING_SHARE * events, deadline)
            surrogate = Surrogate(archive, self._moves, scores)
            self._proposals = Proposals(archive, surrogate)
            count = self.first_size - len(batch)
            batch |= dict.fromkeys(self._proposals.first(max(count, 0)))
        self._local = LocalSearch(archive, self._moves, surrogate, self._random)
        rest = self._moves.cheap_to_rich(max(self.first_size - len(batch), 0), self._random)
        return batch | dict.fromkeys(rest[place] for place in coarse_to_fine(range(len(rest))))

    def _weight_of_the_rare(self) -> float:
        """What a large plant saves by its shorter first runs goes to the rare end of its front."""
        return _RARE_WHEN_PICKING * self._shortening**2 if self.is_picking else 1.0

    def _scouted(self, scouts: list[Design], deadline: Deadline) -> Iterator[Design]:
        """The cheapest go first, since they are the quickest."""
        for scout in scouts:
            self._archive.evaluate([scout])
            yield scout
            if deadline.has_passed:
                return

    def _usual_effort(self) -> float:
        efforts = [entry.first_effort for entry in self._archive.entries.values()]
        return float(np.median(list(filter(None, efforts)) or [_USUAL_EFFORT]))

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

    def _filled(self, wanted: dict[Design, None], size: int) -> dict[Design, None]:
        """Top up with unseen designs: near the population, anywhere, then from the full list."""
        rows = self._archive.rows
        undersized = self._undersized
        batch = {design: None for design in wanted if design in rows or undersized.admits(design)}
        for design in self._further_designs(size) if len(batch) < size else ():
            if design not in rows and design not in batch and undersized.admits(design):
                batch[design] = None
            if len(batch) >= size:
                break
        left_over = (design for design in undersized.deferred if design not in rows)
        left_over = (design for design in left_over if design not in batch)
        return batch | dict.fromkeys(itertools.islice(left_over, max(size - len(batch), 0)))

    def _further_designs(self, size: int) -> Iterator[Design]:
        population = self._algorithm.pop
        if population is not None:
            parents = self._genes.decode(self._random.permutation(population.get("X")))
            for parent in parents * 3:
                if not self._allowance.is_spent_for(self._archive.rows[parent]):
                    yield self._moves.one_step(parent, self._random)
        for _ in range(5 * size):
            yield self._moves.drawn(self._random)
        # So many designs that cannot meet the demand are enough to fill any generation with.
        most = len(self._undersized.deferred) + _MOST_DEFERRED * size
        while len(self._undersized.deferred) < most and (design := next(self._unlisted, None)):
            yield design

    def _evaluated(self, designs: list[Design], deadline: Deadline) -> list[Design]:
        """Return those that there is time for. They differ too much in effort to plan for all."""
        if deadline.at == math.inf:
            return designs
        start = len(self._archive)
        for end in range(_FEWEST_IN_A_HURRY, len(designs), _FEWEST_IN_A_HURRY):
            self._archive.evaluate(designs[:end])
            if deadline.has_passed and len(self._archive) > start:
                return designs[:end]
        return designs

    def _tell(self, designs: list[Design]) -> list[int]:
        population = Population.new(X=self._genes.encode(designs))
        self._algorithm.evaluator.eval(self._problem, population)
        self._algorithm.tell(infills=population)
        return [self._archive.rows[design] for design in designs]
