import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st

from redalloc import StudyError, load_study
from redalloc.model import space
from redalloc.search.genetic.genes import Genes
from redalloc.search.genetic.moves import Moves
from tests.helpers import case


@st.composite
def open_studies(draw):
    components = {name: {"mtbf": 100, "mttr": 5} for name in "abc"}
    for part in components.values():
        if (most := draw(st.none() | st.integers(0, 4))) is not None:
            part["max_units"] = most
    blocks = {}
    for name in "xy"[: draw(st.integers(1, 2))]:
        fewest = draw(st.integers(1, 2))
        blocks[name] = {
            "choose": draw(st.lists(st.sampled_from("abc"), min_size=1, unique=True)),
            "count": {"min": fewest, "max": fewest + draw(st.integers(0, 2))},
            "mix": draw(st.booleans()),
            "pm": {"interval": draw(st.sampled_from([["none"], ["none", 10], [10, 20]]))},
        }
    crews = draw(st.sampled_from(["unlimited", 0, 2, {"min": 0, "max": 3}, {"min": 2, "max": 9}]))
    try:
        return load_study(
            {"mission": 100, "components": components, "blocks": blocks, "crews": crews}
        )
    except StudyError:
        assume(False)


def test_the_small_water_plant_has_600_designs():
    assert space.count_designs(case("water_cooling_small")) == 600


@given(open_studies())
def test_counting_agrees_with_listing(study):
    designs = list(space.all_designs(study))
    assert len(designs) == len(set(designs)) == space.count_designs(study)


@given(open_studies())
def test_every_chromosome_is_a_valid_design_and_every_design_has_one(study):
    genes, designs = Genes(space.DesignSpace(study)), list(space.all_designs(study))
    random = np.random.default_rng(0)
    assert genes.decode(genes.encode(designs)) == designs
    assert set(genes.decode(random.uniform(-2, 7, (50, len(genes.upper))))) <= set(designs)
    moves = Moves(genes)
    drawn = moves.cheap_to_rich(10, random)
    assert {*drawn, *(moves.one_step(design, random) for design in drawn)} <= set(designs)
