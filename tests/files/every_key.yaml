format: 1
name: "Estação: [1]"
time_unit: day
mission: 2 years
age_while_down: false
demand: 100
components:
  011001:
    life: {distribution: weibull, shape: 2, scale: {distribution: uniform, min: 90, max: 110}, location: 5}
    repair: {distribution: lognormal, mean: 36 h, sd: 12 h}
    pm_duration: 8 h
    delay: {distribution: triangular, min: 1, mode: 2, max: 6}
    price: {distribution: normal, mean: 90, sd: 5}
    repair_cost: 6
    pm_cost: 1
    capacity: 50
    repair_restoration: 0.5
    pm_restoration: 80%
    beta_factor: 0.1
    beta_scope: system
    max_units: 4
    attributes: {weight: 120}
  no: {mtbf: {distribution: lognormal, median: 1 year, error_factor: 3}, mttr: 0, capacity: 100}
  "null": {reliability: 0.99, repair: {distribution: empirical, values: [1, 12 h, 3]}}
  1e3: {failure_probability: {distribution: uniform, min: 0, max: 0.02}}
  never: {failure_rate: 0, repair: {distribution: gamma, shape: 2, scale: 1}}
blocks:
  control: "null"
  spares: {units: {1e3: 2, never: 1}, standby: {running: 2, dormancy: 0.1, start_failure: 0.01}}
  main:
    choose: [011001, no]
    count: {min: 1, max: 4}
    mix: false
    need: 2
    pm:
      interval: {min: 10, max: 30, step: 10, optional: true}
      clock: calendar
      stagger: true
      only_if_redundant: true
    area: 100
    description: "Main pumps: A/B #1"
  last: never
fault_tree:
  top: down
  gates:
    down: {or: [last, {and: [vote]}]}
    vote: {at_least: 2, of: [control, spares, main]}
crews: {min: 0, max: 3}
costs: {crew: 4 /h, downtime: 500, discount_rate: 8%}
objectives: [production, cost, weight]
limits: {weight: {max: 900}, availability: {min: 0.95, max: 1}}
simulation: {histories: 500, seed: 9223372036854775807, method: monte-carlo}
search: {algorithm: exhaustive, population: 10, generations: 5, warm_start: false, patience: 3, time_limit: 2 min}
