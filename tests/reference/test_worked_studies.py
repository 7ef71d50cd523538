"""Studies whose answers follow by hand, for the plain simulator and for `simulate`."""

import pytest
from ruamel.yaml import YAML

from redalloc import load_study, simulate
from redalloc.model.measures import Estimate
from tests.helpers import CASES, agrees
from tests.reference.simulator import simulate_plainly

WORKED = {
    name: entry
    for path in sorted((CASES / "worked").glob("*.yaml"))
    for name, entry in YAML(typ="safe").load(path).items()
}


@pytest.mark.parametrize("name", WORKED)
def test_the_plain_simulator(name):
    sample = simulate_plainly(load_study(WORKED[name]["study"]), histories=600)
    for measure, value in WORKED[name]["expect"].items():
        found = Estimate(sample.mean(measure), sample.se(measure), 0, 0)
        assert agrees(found, value), measure


@pytest.mark.parametrize("method", ["auto", "monte-carlo"])
@pytest.mark.parametrize("name", WORKED)
def test_simulate(name, method):
    result = simulate(WORKED[name]["study"], method=method, histories=10_000, jobs=1)
    for measure, value in WORKED[name]["expect"].items():
        assert agrees(result[measure], value), measure
