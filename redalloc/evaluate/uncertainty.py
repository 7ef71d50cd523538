"""Uncertain parameters: drawing them, and carrying the draws through to a design's measures."""

import dataclasses
import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from redalloc.evaluate.statistics.spread import Draws, complement_spread, latin_hypercube, spread
from redalloc.files.reading_limits import SMALLEST_NUMBER
from redalloc.model.components import PM_FIELDS, Component, Uncertain
from redalloc.model.limits import MAX_SEED
from redalloc.model.measures import MEASURES, SHORTFALLS, Estimate
from redalloc.model.probability import Floats, quantile, tails
from redalloc.model.relevance import measure_names
from redalloc.model.study import Study, mistake
from redalloc.model.trains import contents

EvaluateMany = Callable[[list[Study]], Sequence[Mapping[str, Estimate]]]

_STUDIES_AT_ONCE = 2_000
# A share near 1 has lost the digits that its shortfall keeps.
_COMPUTED = [SHORTFALLS.get(name, name) for name in MEASURES if name not in SHORTFALLS.values()]


class Parameter(NamedTuple):
    """One uncertain number, shared by all copies of its component, and its value in each sample."""

    component: str
    number: Uncertain
    values: Floats


def propagate(study: Study, samples: int, evaluate_many: EvaluateMany) -> dict[str, Any]:
    """Return the spread of each measure over `samples` draws of the uncertain parameters.

    The study's decisions are fixed. Each sampled study has its own seed, so that its Monte Carlo
    noise is independent of the others' and can be taken out of the spread.
    """
    parameters, draws = draw_parameters(study, samples)
    rows = []
    for studies in _sampled_studies(study, parameters, samples if parameters else 1):
        for found in evaluate_many(studies):
            rows.append([(found[name].mean, found[name].se) for name in _COMPUTED])
    table = np.array(rows, dtype=float)
    spreads = {
        name: spread(table[:, at, 0], table[:, at, 1], draws) for at, name in enumerate(_COMPUTED)
    }
    spreads |= {name: complement_spread(spreads[lack]) for name, lack in SHORTFALLS.items()}
    return {name: spreads[name] for name in measure_names(study)}


def draw_parameters(
    study: Study, samples: int, fields: Collection[str] | None = None
) -> tuple[list[Parameter], Draws]:
    """Draw the uncertain numbers of a fixed study's components, or only those in `fields`."""
    numbers = [
        (name, number)
        for name, number in _acting_numbers(study)
        if fields is None or number.field in fields
    ]
    shares = latin_hypercube(len(numbers), samples, study.simulation.seed)
    parameters = []
    cuts = []
    for (name, number), row in zip(numbers, shares, strict=True):
        parameter, cut = _drawn_parameter(study, name, number, row)
        parameters.append(parameter)
        cuts.append(cut)
    return parameters, Draws([f"{name}.{number.label}" for name, number in numbers], shares, cuts)


def draw_shared_parameters(studies: Sequence[Study], samples: int) -> list[list[Parameter]]:
    """Return each fixed study's parameters. One that several have is at one quantile in all."""
    numbers = [list(_acting_numbers(study)) for study in studies]
    keys = dict.fromkeys((name, number.label) for own in numbers for name, number in own)
    shares = latin_hypercube(len(keys), samples, studies[0].simulation.seed)
    rows = dict(zip(keys, shares, strict=True))
    return [
        [_drawn_parameter(study, name, x, rows[name, x.label])[0] for name, x in own]
        for study, own in zip(studies, numbers, strict=True)
    ]


def sample_seeds(study: Study, samples: int) -> list[int]:
    """Each sample has its own, so that its Monte Carlo noise is independent of the others'."""
    random = np.random.default_rng([study.simulation.seed, 1])
    return random.integers(MAX_SEED, size=samples).tolist()


def drawn_components(
    study: Study, parameters: Sequence[Parameter], samples: int | slice
) -> dict[str, Component]:
    """Return the components in one sample or, with arrays for numbers, in a slice of them."""
    components = dict(study.components)
    for name, number, values in parameters:
        value = values[samples] if isinstance(samples, slice) else float(values[samples])
        changed = components[name].with_value(number, value)
        components[name] = dataclasses.replace(changed, uncertain=())
    return components


def _drawn_parameter(
    study: Study, component: str, number: Uncertain, shares: Floats
) -> tuple[Parameter, float]:
    """Return it with the probability that was cut from its distribution."""
    values, cut = _truncated_draws(number, shares)
    if cut >= 1:
        key = ("components", component, *number.label.split("."))
        raise mistake(study, key, "no draw of this distribution is a valid value. Narrow it.")
    return Parameter(component, number, values), cut


def _acting_numbers(study: Study) -> Iterator[tuple[str, Uncertain]]:
    """Yield those of the blocks' components and of their parts, once for all of their copies."""
    components = study.components
    bought = dict.fromkeys(name for block in study.blocks for name in block.components)
    # The greatest age at which each component starts, in whichever unit it is.
    ages: dict[str, float] = {}
    for unit in bought:
        for name in contents(components, unit):
            ages[name] = max(ages.get(name, 0.0), components[unit].initial_age)
    for name, age in ages.items():
        for number in components[name].uncertain:
            if _acts(components[name], number, is_unit=name in bought):
                yield name, _outliving(number, age)


def _acts(component: Component, number: Uncertain, is_unit: bool) -> bool:
    if number.field in PM_FIELDS:
        return is_unit
    if number.mode or component.life or number.field in ("price", "capacity"):
        return True
    return any(number.field in mode.inherited for mode in component.modes)


def _outliving(number: Uncertain, age: float) -> Uncertain:
    """Keep the end of a bounded life above the age that a unit is known to have reached."""
    if age and number.field == "life" and number.parameter in ("value", "max"):
        return dataclasses.replace(number, low=max(number.low, age))
    return number


def _truncated_draws(number: Uncertain, shares: Floats) -> tuple[Floats, float]:
    """Return the quantiles at `shares` within the valid range, and the probability outside it."""
    law = number.law
    low = number.low
    high = number.high
    plain = law.simplest()
    if plain.family in ("fixed", "empirical"):
        every = plain.standard()
        kept = [value for value in every if low <= value <= high]
        values = np.array(kept or every)[(shares * len(kept)).astype(int)]
        cut = 1 - len(kept) / len(every)
    elif law.family == "normal":
        mean, sd = law.standard()
        below = special.ndtr((low - mean) / sd)
        cut = below + special.ndtr((mean - high) / sd)
        values = mean + sd * special.ndtri(below + shares * (1 - cut))
    else:
        below = float(tails(law, low)[0]) if low >= 0 else 0.0
        cut = below + (float(tails(law, high)[1]) if high < math.inf else 0.0)
        values = quantile(law, below + shares * (1 - cut))
    # A draw may land on an end of the range, where a mean of 0 or a beta of 1 has no meaning.
    return np.clip(values, low + SMALLEST_NUMBER, np.nextafter(high, low)), float(cut)


def _sampled_studies(
    study: Study, parameters: Sequence[Parameter], samples: int
) -> Iterator[list[Study]]:
    seeds = sample_seeds(study, samples)
    for start in range(0, samples, _STUDIES_AT_ONCE):
        yield [
            dataclasses.replace(
                study,
                components=drawn_components(study, parameters, sample),
                simulation=dataclasses.replace(study.simulation, seed=seeds[sample]),
            )
            for sample in range(start, min(start + _STUDIES_AT_ONCE, samples))
        ]
