# A cooling-water loop: tanks, valves and pumps in series. How many of each, of which kind, with
# how many crews and how much preventive maintenance (PM)?
#
#     redalloc check configs/water_cooling.yaml       what was understood
#     redalloc optimize configs/water_cooling.yaml    the Pareto front
#
# Prices, lives and repair rates are from the OptimizLabRisco study (University of São Paulo).
# It published no running costs and no PM, so every figure marked "assumed" is ours.
# Money is in any one unit: read it here as thousands.

name: Water cooling
time_unit: year       # hour, day, week, month or year. A bare time or rate is in this unit.
mission: 10           # the plant's life. "87600 h" would say the same.

# What can be bought. A life and a repair time are distributions, with their parameters by name.
components:
  tank-11001:
    life: {distribution: exponential, rate: 4.32}        # failures a year
    repair: {distribution: exponential, rate: 172.8}     # a mean of about 2 days
    price: 25
    repair_cost: 0.5                                     # for each repair; assumed
  tank-11002:
    failure_rate: 3.32                                   # short for an exponential life; also mtbf
    repair: {distribution: exponential, rate: 87.8}      # or, for short, mttr: 100 h
    price: 25
    repair_cost: 0.5                                     # assumed
  valve-13001:
    failure_rate: 4.38
    repair: {distribution: exponential, rate: 175.2}
    price: 150
    repair_cost: 3                                       # assumed
  valve-13002:
    life: {distribution: weibull, shape: 1.2, scale: 0.5}    # a shape above 1 means wear
    repair: {distribution: exponential, rate: 131.4}
    price: 205
    repair_cost: 4                                       # assumed
    pm_duration: 6 h                                     # a plain duration is a fixed one; assumed
    pm_cost: 0.4                                         # assumed
  pump-14001:
    life: {distribution: weibull, shape: 2.0, scale: 0.3}
    repair: {distribution: exponential, rate: 175.2}
    price: 90
    repair_cost: 2                                       # assumed
    pm_duration: 8 h                                     # assumed
    pm_cost: 0.5                                         # assumed
  pump-14002:
    life: {distribution: weibull, shape: 2.4, scale: 0.25}
    repair: {distribution: exponential, rate: 87.6}
    price: 120
    repair_cost: 2.5                                     # assumed
    pm_duration: 8 h                                     # assumed
    pm_cost: 0.6                                         # assumed

# The duties. Blocks are in series, and each is up while one of its units runs (`need: 2` asks for
# two). `choose` and `count` leave the units open; `units: {pump-14001: 2}` would fix them.
blocks:
  tanks:
    choose: [tank-11001, tank-11002]
    count: {min: 1, max: 3}
  valves:
    choose: [valve-13002, valve-13001]
    count: {min: 1, max: 3}
    pm: {interval: [none, 3 months, 6 months]}           # time run since the last job; assumed
  pumps:
    choose: [pump-14001, pump-14002]
    count: {min: 1, max: 3}
    pm: {interval: [none, 1 month, 2 months, 3 months]}  # assumed

crews: {min: 1, max: 4}                # or a number, or unlimited
costs: {crew: 12, downtime: 100}       # for a year of one crew, and of downtime; assumed

objectives: [availability, cost]       # any 1 to 4 measures or attributes
# limits: {availability: {min: 0.99}, acquisition: {max: 800}}

simulation: {histories: 300, seed: 1}  # missions for each design's first estimate
search: {population: 40, generations: 15}
