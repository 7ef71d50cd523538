# The keys that every_key.yaml lacks. A buffer needs a structure, and that file has a fault tree.
mission: 10 years
demand: 100
components:
  grid: {failure_rate: 2 /year, mttr: 80 min, trade: none, attributes: {weight: 0}}
  engine:
    mttr: {distribution: uniform, min: 10, max: 30}
    delay: 2 h
    repair_cost: {distribution: normal, mean: 800, sd: 50}
    beta_scope: system
    trade: none
    price: 500
    capacity: 60
    attributes: {weight: 7}
    modes:
      trip: {mtbf: {distribution: lognormal, median: 400, error_factor: 2}, trade: null}
      wear:
        life: {distribution: weibull, shape: 3, scale: {distribution: uniform, min: 2e4, max: 4e4}}
        repair: 5 days
        delay: none
        repair_cost: 0
        repair_restoration: 50%
      no.2: {failure_probability: 20%, hidden: true, beta_factor: 3%, beta_scope: block}
  fan: {mtbf: 8000, mttr: 4, repair_cost: 9, spare: belt, trade: fitters, price: 20, capacity: 50, attributes: {weight: 1}}
  cooler: {mtbf: 90000, mttr: 9, parts: {fan: 2}, price: 60}
  genset:
    parts: {engine: 1, cooler: 2}
    modes: {start: {failure_rate: 0, mttr: 3, trade: vendor, spare: none}}
    price: 300
    initial_age: 1 year
    pm_duration: 2 days
  valve: {failure_rate: 2e-6 /h, repair: 8 h, hidden: true, attributes: {weight: 2}}
blocks:
  utility: grid
  generators:
    choose: [genset]
    count: {min: 2, max: 3}
    standby: {running: demand, backs_up: utility, start_time: 1 min, start_failure: 1%}
    test: {interval: [none, 1 week, 1 month], cost: 400, stagger: true, coverage: 90%}
    pm: {interval: 1 year, clock: calendar, first: 6 months, only_if_redundant: true}
  last-resort:
    units: {genset: 1}
    standby: {backs_up: {parallel: [utility, generators]}}
    pm: {interval: 2000, reset_by_repair: false}
  isolation: {units: {valve: 1}, test: {interval: 1 year}}
structure:
  buffer: tank
  of: {series: [{buffer: battery, of: {parallel: [utility, generators, last-resort]}}, isolation]}
buffers:
  battery: {holds: [0, 5 min, 15 min], refill: 10%, price: 4000 /min}
  tank: {holds: 2 days, refill: 150%}
shutdowns:
  turnaround:
    interval: {min: 3 years, max: 4 years, step: 1 year, optional: true}
    duration: {distribution: triangular, min: 18 days, mode: 21 days, max: 30 days}
    first: 2 years
    cost: 3e6
    restoration: 80%
  inspection: {interval: 1 year, duration: 1 day, restoration: 0}
spares:
  belt: {stock: {min: 0, max: 1}, lead_time: {distribution: gamma, shape: 2, scale: 1 week}, price: 9, holding_cost: 2 /year}
trades:
  fitters: {crews: {min: 1, max: 2}, cost: 9e4 /year, hours: {days: 5, from: "22:30", to: 6}}
  vendor: {crews: unlimited, call_out: {distribution: exponential, mean: 2 days}, hours: none}
objectives: [time_short, cost]
limits: {time_short: {max: 5%}, weight: {max: 100}}
