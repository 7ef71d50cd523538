"""Small real results for the pages to show. Each is computed once."""

import json
from functools import cache

import redalloc
from redalloc.files.results.output import json_text

MARKUP = "</script><b>%{x}"
FORMULA = '=1+1, "válvula"'

PLANT = {
    "name": "Pump house",
    "time_unit": "year",
    "mission": 4,
    "components": {
        "small": {"mtbf": 0.5, "mttr": 0.02, "price": 40, "repair_cost": 2},
        "big": {"mtbf": 1.1, "mttr": 0.03, "price": 73, "repair_cost": 3},
        "valve": {"mtbf": 0.8, "mttr": 0.01, "price": 29, "repair_cost": 1},
    },
    "blocks": {
        "pumps": {"choose": ["small", "big"], "count": {"min": 1, "max": 3}},
        "valves": {"choose": ["valve"], "count": {"min": 1, "max": 3}},
    },
    "crews": {"min": 1, "max": 3},
    "costs": {"crew": 6, "downtime": 50, "discount_rate": 0.05},
    "simulation": {"histories": 200, "method": "monte-carlo"},
    "search": {"population": 10, "generations": 5, "warm_start": False},
}
WEARING = (
    "components.small={life: {distribution: weibull, shape: 2.5, scale: 0.6}, mttr: 0.02,"
    " pm_duration: 0.002, price: 40, repair_cost: 2, pm_cost: 0.3}",
    "blocks.pumps.pm={interval: [none, 0.25]}",
)
EXHAUSTIVE = ("search.algorithm=exhaustive",)
EXACT = (*EXHAUSTIVE, "simulation.method=exact", "crews.max=2")

# JavaScript would put integer-like keys first, and `__proto__` would not be a key at all.
ODD_NAMES = {
    "name": MARKUP,
    "mission": 1000,
    "components": {
        name: {"mtbf": 300 + 90 * index, "mttr": 9, "price": 5 + index, "attributes": {MARKUP: 2}}
        for index, name in enumerate(["20", "011", "3", "__proto__", MARKUP, FORMULA])
    },
    "blocks": {
        MARKUP: {"choose": [MARKUP, "__proto__"], "count": {"min": 1, "max": 2}},
        "9": {"units": {"20": 1, "011": 1, "3": 1}, "standby": {"running": 1}},
        "__proto__": {"choose": [FORMULA], "count": {"min": 1, "max": 2}},
        FORMULA: {"units": {"3": 1}},
    },
    "crews": 1,
    "objectives": ["availability", "cost", MARKUP],
    "simulation": {"histories": 50, "method": "monte-carlo", "seed": 2**63 - 1},
    "search": {"population": 6, "generations": 2},
}


def search(study, *changes, **options):
    """Return the result document with its archive, as `result.json` holds it."""
    result = redalloc.optimize(redalloc.load_study(study, changes), jobs=1, **options)
    return json.loads(json_text(result._document))


@cache
def plant_search(*changes):
    return search(PLANT, *changes)
