"""Pairs of plants that an exact method can solve, and whose differences are hard to sample."""

import redalloc

TRIPS = {"mtbf": 500, "mttr": 8, "repair_cost": 10}


def plant(pumps=2, mtbf=2000, mttr=40, trips=True, repair_cost=100):
    """A frequent, short trip in series with a redundant block."""
    blocks = {"drive": "drive"} if trips else {}
    return {
        "mission": 1000,
        "components": {
            **({"drive": TRIPS} if trips else {}),
            "pump": {"mtbf": mtbf, "mttr": mttr, "price": 50, "repair_cost": repair_cost},
        },
        "blocks": blocks | {"pumps": {"units": {"pump": pumps}}},
        "costs": {"downtime": 5},
    }


def rare(**changes):
    return plant(**{"mtbf": 100_000, "mttr": 10, "trips": False} | changes)


PLAIN = ("monte-carlo", "monte-carlo")
# Each has two studies, and the method of each.
PAIRS = {
    "a quicker repair": (plant(pumps=1), plant(pumps=1, mttr=36), PLAIN),
    "a longer life": (plant(pumps=1), plant(pumps=1, mtbf=2500), PLAIN),
    "a second unit": (plant(pumps=1), plant(), PLAIN),
    "a third unit": (plant(), plant(pumps=3), PLAIN),
    "few histories differ": (plant(mtbf=5000), plant(mtbf=5000, pumps=3), PLAIN),
    "one long outage differs": (
        plant(mtbf=15_000, mttr=300),
        plant(mtbf=15_000, mttr=300, pumps=3),
        PLAIN,
    ),
    "only a price differs": (plant(), plant(repair_cost=120), PLAIN),
    "few outages": (plant(trips=False, mtbf=3000), plant(trips=False, mtbf=4000), PLAIN),
    "hardly any outage": (plant(trips=False, mtbf=8000), plant(trips=False, pumps=3), PLAIN),
    "importance": (rare(), rare(mttr=9), ("importance", "importance")),
    "importance, a third unit": (rare(), rare(pumps=3), ("importance", "importance")),
    "plain against importance": (
        plant(trips=False),
        plant(trips=False, mttr=30),
        ("monte-carlo", "importance"),
    ),
    "exact against control variates": (
        plant(pumps=1),
        plant(pumps=1, mttr=36),
        ("exact", "monte-carlo"),
    ),
}
MEASURES = ("unavailability", "outages", "unreliability", "cost")


def sampled_and_exact(name, seeds, histories=1000):
    """Return a comparison for each seed, and the exact one."""
    *studies, methods = PAIRS[name]
    cases = [
        redalloc.load_study(study | {"name": title, "simulation": {"method": method}})
        for title, study, method in zip("ab", studies, methods, strict=True)
    ]
    runs = [redalloc.compare(cases, seed=seed, histories=histories, jobs=1) for seed in seeds]
    return runs, redalloc.compare(cases, method="exact", jobs=1)
