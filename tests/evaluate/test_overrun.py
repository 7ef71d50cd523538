"""What is said of a history that never ends."""

import pytest

from redalloc import load_study
from redalloc.evaluate.plant.resolving import only_plant
from redalloc.evaluate.plant.workload import overrun
from tests.helpers import one_block


@pytest.mark.parametrize(
    ("repair", "words"),
    [(0, "standby.start_failure: a unit that never starts"), (1, "Check the time units")],
)
def test_a_unit_that_never_starts_is_blamed_if_its_repair_takes_no_time(repair, words):
    study = one_block({"mtbf": 9, "repair": repair}, 2, block={"standby": {"start_failure": 1}})
    assert words in str(overrun(only_plant(load_study(study)), 4e7))
