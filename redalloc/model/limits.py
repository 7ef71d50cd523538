"""The largest simulation that is accepted. docs/limits.md gives the reasons."""

MAX_UNITS = 5_000
# Failure modes in one unit, with those of its parts, and in all the units that a study can hold.
MAX_MODES_IN_A_UNIT = 500
MAX_MODES = 100_000
# Levels of parts within parts.
MAX_NESTING = 8
MAX_ALTERNATIVES = 50
MAX_SHUTDOWNS = 50
MAX_SPARES = 2_000
MAX_TRADES = 50
# Of one spare. All together may hold twice as many.
MAX_STOCK = 1_000_000
MAX_STOCK_LEVELS = 1_000
MAX_HISTORIES = 1_000_000_000
MAX_SEED = 2**63 - 1
MAX_EXPECTED_EVENTS = 10_000_000
# The simulator's clock has about 1e13 ticks a mission, and a duration needs hundreds of them.
SHORTEST_SHARE_OF_MISSION = 1e-10
MAX_CURVE_TIMES = 1_000
MAX_STATES = 50_000
MAX_EXHAUSTIVE = 200_000
