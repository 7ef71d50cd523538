"""`simulate` against the plain simulator, on random mixes of every rule."""

from collections import Counter
from functools import cache

import pytest

from redalloc import load_study
from tests.reference.comparing import differences
from tests.reference.history import History
from tests.reference.mixes import FAMILIES, random_mix
from tests.reference.simulator import simulate_plainly

FIXED = range(170)
# Small ones, which between them use every rule that goes by chance.
RANDOM = [1, 9, 11, 16, 20, 47, 53, 60]
# What the plain simulator notes as it happens.
RULES = {
    "PM falls due by age",
    "PM falls due by date",
    "PM finds a failure",
    "PM is due again",
    "PM is imperfect",
    "PM takes no time",
    "PM waits for redundancy",
    "a buffer runs dry",
    "a call ends",
    "a crew is called out",
    "a call finds a failure",
    "a failure drops PM",
    "a job pauses",
    "a job waits for a crew",
    "a job waits for its trade",
    "a job waits for working hours",
    "a later mode fails",
    "a part fails",
    "a repair is delayed",
    "a repair is imperfect",
    "a shock strikes its block",
    "a shock strikes its system",
    "a shutdown drops PM",
    "a shutdown finds a failure",
    "a shutdown is missed",
    "a spare is bought on failure",
    "a spare is in stock",
    "a start takes time",
    "a stock runs out",
    "a test finds a failure",
    "a test misses a failure",
    "a trade does PM",
    "a trade has no crews",
    "a unit fails to start",
    "a unit starts for demand",
    "a unit stays failed",
    "a wait for a spare outlasts the mission",
    "a waiting unit fails",
    "an order overtakes another",
    "others do a job",
    "two blocks wait for one spare",
}


@cache
def plain(seed, kind):
    return simulate_plainly(load_study(random_mix(seed, kind)), histories=220)


@pytest.mark.parametrize("seed", FIXED)
def test_with_fixed_times_every_figure_is_the_same(seed):
    assert len(plain(seed, "fixed").histories) == 1
    assert differences(random_mix(seed, "fixed"), plain(seed, "fixed")) == []


@pytest.mark.parametrize("seed", RANDOM)
def test_with_random_lives_every_figure_is_within_its_error(seed):
    assert differences(random_mix(seed, "random"), plain(seed, "random")) == []


def test_every_rule_acts_in_the_mixes():
    fixed = Counter(rule for seed in FIXED for rule in plain(seed, "fixed").seen)
    assert {rule for rule in RULES if fixed[rule] < 3} == {
        "a shock strikes its block",
        "a shock strikes its system",
        "an order overtakes another",
    }
    by_chance = {rule for seed in RANDOM for rule in plain(seed, "random").seen}
    assert by_chance >= {
        "a shock strikes its block",
        "a shock strikes its system",
        "a test misses a failure",
        "a unit fails to start",
        "a repair is imperfect",
        "an order overtakes another",
        "a crew is called out",
        "a job pauses",
    }


@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_is_used_and_can_be_left_out(family):
    assert any(random_mix(seed, "random") != random_mix(seed, "random", [family]) for seed in FIXED)


def test_without_any_family_a_mix_is_blocks_in_series():
    study = load_study(random_mix(1, "random", FAMILIES))
    assert study.logic.is_series
    assert set(simulate_plainly(study, histories=20).seen) == set()


def test_a_wrong_rule_would_be_noticed(monkeypatch):
    monkeypatch.setattr(History, "speed", lambda self, unit, mode: 1)
    assert any(differences(random_mix(seed, "fixed")) for seed in FIXED)
