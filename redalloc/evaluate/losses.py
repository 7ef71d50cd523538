"""What loses a design's production, and when: the keys `loss`, `years` and `production_curve`."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from redalloc.evaluate.execution.companions import MOST_HISTORIES, NO_CURVE, companion
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.methods import IMPORTANCE, MONTE_CARLO, can_take
from redalloc.evaluate.plant.dates import year_ends
from redalloc.evaluate.statistics import periods
from redalloc.evaluate.statistics.figures import Figures
from redalloc.evaluate.statistics.loss_split import Cell, LossSplit, loses_only_downtime
from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.files.results.simulation_document import (
    BlockLoss,
    LossItem,
    LossJson,
    ProductionStep,
    Year,
)
from redalloc.model.measures import (
    LOSS_CAUSES,
    LOSS_KINDS,
    NO_AREA,
    NO_MODE,
    Estimate,
    exact,
    kind_of_loss,
    scaled,
)

# In shares of the whole. No further sample is tried once every error is below the first. With one
# above the second, the split is rough, and beside an exact result it is not given.
_GOOD_ERROR = 0.02
WORST_ERROR = 0.15
_WEIGHTED_HISTORIES = 2_000
_METHOD_WORDS = {MONTE_CARLO: "plain Monte Carlo", IMPORTANCE: "importance sampling"}

_Key = TypeVar("_Key", bound=Hashable)


class Losses(NamedTuple):
    loss: LossJson
    years: list[Year]
    production_curve: list[ProductionStep]
    notes: list[str]


def analyse_losses(
    workers: Workers,
    request: Request,
    figures: Figures,
    at_hand: Sequence[Outcome | None],
    areas: Mapping[str, str],
) -> Losses:
    """`at_hand` are samples that have been run beside an exact outcome. `areas` is by block."""
    is_exact = figures.outcome.method == "exact"
    split = None
    if figures.outcome.mean[layout.LOST] > 0 and is_exact:
        split = _beside_exact(workers, request, figures, at_hand)
    elif figures.outcome.mean[layout.LOST] > 0:
        split = LossSplit(figures, figures)
    is_rough = bool(split and split.roughness > WORST_ERROR)
    is_unknown = is_exact and is_rough
    sample = None if is_exact else figures
    if split and not is_unknown:
        sample = split.sample
    if not (sample or is_unknown) and (figures.plant.demand or not periods.exact_years(figures)):
        sample = next((figures.beside(each) for each in at_hand if each), None)
    loss = _loss_json(figures, split, areas, is_unknown)
    years = periods.years(figures, sample)
    curve = periods.production_curve(figures, sample)
    notes = []
    if split and is_exact:
        notes = list(_notes_beside_exact(figures, split, sample, is_unknown))
    elif is_rough:
        notes = [f"The shares of the {_what(figures)} are rough. Run more histories."]
    return Losses(loss, years, curve, notes)


def _beside_exact(
    workers: Workers, request: Request, figures: Figures, at_hand: Sequence[Outcome | None]
) -> LossSplit:
    """Return the first split that is good, or else the best."""
    best = LossSplit(figures, None)
    samples = [figures.beside(each) for each in at_hand if each]
    if best.has_exact_blocks and not best.roughness:
        return best
    for sample in itertools.chain(samples, _further_samples(workers, request, figures)):
        best = min(LossSplit(figures, sample), best, key=lambda split: split.roughness)
        if best.roughness <= _GOOD_ERROR:
            break
    return best


def _further_samples(workers: Workers, request: Request, figures: Figures) -> Iterator[Figures]:
    request = request._replace(times=NO_CURVE)
    plain = companion(workers, request._replace(histories=MOST_HISTORIES), MONTE_CARLO)
    if plain is None:
        return
    yield figures.beside(plain)
    is_forceable = any(block.forceable for block in request.assembly.blocks)
    if is_forceable and can_take(IMPORTANCE, request.plant.rules):
        weighted = companion(workers, request._replace(histories=_WEIGHTED_HISTORIES), IMPORTANCE)
        if weighted:
            yield figures.beside(weighted)


def _what(figures: Figures) -> str:
    return "lost production" if figures.plant.demand else "downtime"


def _notes_beside_exact(
    figures: Figures, split: LossSplit, sample: Figures | None, is_unknown: bool
) -> Iterator[str]:
    shares = f"the shares of the {_what(figures)}" + " by part and mode" * split.has_exact_blocks
    sampled = []
    if is_unknown:
        yield (
            f"{shares[0].upper()}{shares[1:]} are unknown: the exact method does not give them, "
            "and a short sample showed too little. A sampling method with many histories may."
        )
    elif split.is_sampled:
        sampled.append(shares)
    if sample and not periods.exact_years(figures) and year_ends(figures.plant):
        sampled.append("the figures by year")
    elif sample and not loses_only_downtime(figures):
        sampled.append("the production by year and over time")
    elif sample and figures.plant.demand:
        sampled.append("the production over time")
    if sample and sampled and sample.is_random:
        words = ", and ".join(sampled)
        method = _METHOD_WORDS[sample.outcome.method]
        histories = sample.outcome.histories
        yield f"Sampled, not exact, from {histories:,} histories by {method}: {words}."


def _loss_json(
    figures: Figures, split: LossSplit | None, areas: Mapping[str, str], is_unknown: bool
) -> LossJson:
    """What is unknown is left empty, as everything is where nothing was lost."""
    names = [block.name for block in figures.plant.blocks]
    has_areas = any(areas.values())

    def block_of(cell: Cell) -> str:
        return names[cell.account.block]

    def area_of(cell: Cell) -> str:
        is_everywhere = cell.cause == "shutdown"
        return NO_MODE[cell.cause] if is_everywhere else areas.get(block_of(cell)) or NO_AREA

    by_block = split if split and (split.has_exact_blocks or not is_unknown) else None
    by_mode = None if is_unknown else split
    estimates = {
        "areas": _grouped(by_block if has_areas else None, area_of),
        "blocks": _grouped(by_block, block_of),
        "parts": _grouped(by_mode, lambda cell: cell.account.part or NO_MODE[cell.cause]),
        "modes": _grouped(by_mode, lambda cell: cell.account.mode or NO_MODE[cell.cause]),
        "causes": _grouped(by_block, lambda cell: cell.cause, LOSS_CAUSES),
        "kinds": _grouped(by_block, lambda cell: kind_of_loss(cell.cause), LOSS_KINDS),
    }
    shares = {key: {name: x.mean for name, x in each.items()} for key, each in estimates.items()}
    sample = split.sample if split and split.is_sampled and not is_unknown else None
    return {
        "areas": shares["areas"],
        "blocks": shares["blocks"],
        "parts": shares["parts"],
        "modes": shares["modes"],
        "causes": shares["causes"],
        "kinds": shares["kinds"],
        "estimates": {
            key: {name: x.to_dict() for name, x in each.items()} for key, each in estimates.items()
        },
        "ranking": _ranking(figures, by_block, areas) if by_block else [],
        "items": _items(by_mode, names, areas) if by_mode else [],
        "method": (sample or figures).outcome.method,
        "histories": (sample or figures).outcome.histories,
    }


def _places(split: LossSplit, key: Callable[[Cell], _Key]) -> dict[_Key, list[int]]:
    places = defaultdict(list)
    for place, cell in enumerate(split.cells):
        places[key(cell)].append(place)
    return places


def own_cells(split: LossSplit) -> dict[int | None, list[int]]:
    """Return the places of each block's cells, and under None those of the shutdowns."""
    return _places(split, lambda cell: None if cell.cause == "shutdown" else cell.account.block)


def _grouped(
    split: LossSplit | None, key: Callable[[Cell], str], every: Sequence[str] = ()
) -> dict[str, Estimate]:
    """Return the share of each group, largest first, or else of `every` one in that order."""
    if split is None:
        return {}
    found = {name: split.estimate(places) for name, places in _places(split, key).items()}
    if every:
        return {name: found.get(name, exact(0)) for name in every}
    return dict(sorted(found.items(), key=lambda item: -item[1].mean))


def _ranking(figures: Figures, split: LossSplit, areas: Mapping[str, str]) -> list[BlockLoss]:
    """Rank the blocks by their own loss. Shutdowns have an entry of their own."""
    whole = figures.column(layout.LOST, 1.0)
    worth = figures.lost_price * figures.plant.mission
    ranking: list[BlockLoss] = []
    for index, places in own_cells(split).items():
        name = None if index is None else figures.plant.blocks[index].name
        share = split.estimate(places)
        lost = split.lost(places, whole)
        causes: dict[str, float] = defaultdict(float)
        for place in places:
            causes[split.cells[place].cause] += float(split.shares[place])
        ranking.append(
            {
                "block": name,
                "area": areas.get(name or "") or None,
                "share": share.to_dict(),
                "causes": {cause: causes[cause] for cause in LOSS_CAUSES if causes[cause]},
                "lost_production": lost.to_dict(),
                "cost": scaled(lost, worth).to_dict() if worth else None,
            }
        )
    return sorted(ranking, key=lambda each: -each["share"]["mean"])


def _items(split: LossSplit, names: Sequence[str], areas: Mapping[str, str]) -> list[LossItem]:
    """Return every cell that lost anything, largest first. All of the shutdowns make one."""
    shutdowns = next((cell for cell in split.cells if cell.cause == "shutdown"), None)
    groups = _places(split, lambda cell: shutdowns if cell.cause == "shutdown" else cell)
    items: list[LossItem] = []
    for cell, places in groups.items():
        if not (cell and split.shares[places].any()):
            continue
        block = None if cell is shutdowns else names[cell.account.block]
        items.append(
            {
                "area": areas.get(block or "") or None,
                "block": block,
                "part": cell.account.part or None,
                "mode": cell.account.mode or None,
                "cause": cell.cause,
                "kind": kind_of_loss(cell.cause),
                "share": split.estimate(places).to_dict(),
            }
        )
    return sorted(items, key=lambda item: -item["share"]["mean"])
