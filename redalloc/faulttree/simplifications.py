"""What a tree with repair simplifies in a plant, and which way each simplification errs."""

from collections.abc import Callable, Iterator

from redalloc.faulttree.events import has_pm
from redalloc.faulttree.omissions import Omission, of_buffers, of_standby, of_starting
from redalloc.faulttree.with_repair import is_hidden
from redalloc.files.problems import listed
from redalloc.model.plant import Equipment, FailureMode, Plant, PlantBlock
from redalloc.model.study import Study

_INDEPENDENT = Omission(
    "independence",
    "Units are taken as independent. Each event has its mean unavailability and frequency, with "
    "repair, whatever the other units do.",
)


def simplifications(study: Study, plant: Plant) -> list[Omission]:
    return [
        _INDEPENDENT,
        *_of_crews(plant),
        # `_of_the_system` says what there is to say of the demand.
        *(each for each in of_standby(study, plant.blocks) if each.topic != "running-to-demand"),
        *of_starting(plant.blocks),
        *_of_hidden_failures(plant),
        *_of_pm(plant),
        *_of_restoration(plant),
        *_of_shocks(plant),
        *of_buffers(study),
        *_of_the_system(plant),
    ]


def _blocks(
    plant: Plant, test: Callable[[PlantBlock, Equipment, FailureMode], object]
) -> list[str]:
    """Return the names of those in which some mode passes the test."""
    return [
        block.name
        for block in plant.blocks
        if any(test(block, group, mode) for group in block.equipment for mode in group.modes)
    ]


def _of_crews(plant: Plant) -> Iterator[Omission]:
    def served_by(name: str | None) -> int:
        return sum(
            group.count
            for group in plant.equipment()
            if any(
                mode.repair
                and not mode.repaired_by_others
                and name == (mode.trade and mode.trade.name)
                for mode in group.modes
            )
        )

    crews = {None: plant.crews} | {trade.name: trade.crews for trade in plant.trades}
    if any(count and count < served_by(name) for name, count in crews.items()):
        yield Omission(
            "crews",
            "No job waits for a free crew, though there are fewer crews than units. That "
            "understates the unavailability, most of all that of redundant units.",
        )
    if spares := [spare.name for spare in plant.spares]:
        yield Omission(
            "spares",
            f"Each repair takes the mean wait for its spare: {listed(spares)}. "
            "In the plant those waits are few and long, and they overlap, so this understates the "
            "unavailability of redundant units that share a stock.",
        )


def _of_hidden_failures(plant: Plant) -> Iterator[Omission]:
    hiding = _blocks(plant, lambda block, _, mode: is_hidden(block, mode, block.size - 1))
    if len(hiding) > 1 or any(x.name in hiding and x.size > x.need for x in plant.blocks):
        yield Omission(
            "hidden-failures",
            f"Hidden failures take their mean between one test and the next, in {listed(hiding)}. "
            "Redundant units that are tested together are also worst together, so their cut sets "
            "are understated: a pair's is a third higher than shown, and that of three twice as "
            "high.",
            is_unsafe=True,
        )


def _of_pm(plant: Plant) -> Iterator[Omission]:
    redundant = [(x.name, x.pm) for x in plant.blocks if x.pm and x.size > x.need]
    if together := [name for name, pm in redundant if not (pm.stagger or pm.only_if_redundant)]:
        yield Omission(
            "pm-together",
            f"Each unit's PM falls at a time of its own, in {listed(together)}. In the plant they "
            "fall due together, so with crews enough to stop them all this understates the "
            "unavailability.",
            is_unsafe=True,
        )
    if sum(has_pm(block) for block in plant.blocks) + len(plant.shutdowns) > 1:
        yield Omission(
            "planned-together",
            "Planned stops of different blocks fall at separate times. Where the plant has them "
            "together, that overstates the unavailability and the outages.",
        )
    if apart := [name for name, _ in redundant if name not in together]:
        yield Omission(
            "pm-apart",
            f"One unit's PM may fall on another's stop, in {listed(apart)}, though the study keeps "
            "PM apart. That overstates the unavailability.",
        )


def _of_restoration(plant: Plant) -> Iterator[Omission]:
    is_partial = any(0 < each.restoration < 1 for each in plant.shutdowns)

    def ages_on(block: PlantBlock, group: Equipment, mode: FailureMode) -> bool:
        is_imperfect = is_partial or min(mode.repair_restoration, group.pm_restoration) < 1
        return is_imperfect and mode.life.simplest().family != "exponential"

    if names := _blocks(plant, ages_on):
        yield Omission(
            "restoration",
            f"Repairs, PM and shutdowns leave units as good as new, in {listed(names)}. That "
            "understates the failures of those that wear out.",
            is_unsafe=True,
        )


def _of_shocks(plant: Plant) -> Iterator[Omission]:
    if names := _blocks(plant, lambda block, _, mode: mode.shock_rate and mode.repair):
        yield Omission(
            "common-cause",
            f"A common-cause failure lasts as long as one repair, in {listed(names)}. With several "
            "crews the first unit may be back sooner, and with one a second unit later.",
        )


def _of_the_system(plant: Plant) -> Iterator[Omission]:
    if not plant.age_while_down:
        yield Omission(
            "ageing-while-down",
            "Units age and fail while the system is down. That overstates the unavailability.",
        )
    if plant.demand:
        yield Omission(
            "demand",
            "The top event is a total outage. Running short of the demand is not in the tree: "
            "A simulation gives the lost production.",
            is_unsafe=True,
        )
