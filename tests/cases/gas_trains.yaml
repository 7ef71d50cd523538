# Made-up figures, of a realistic size: three 50% compression trains, with a turnaround.
name: Export gas compression
mission: 25 years
demand: 100
crews: 2

components:
  scrubber: {failure_rate: 30 per million hours, mttr: 24 h, repair_cost: 20000}
  cooler: {failure_rate: 20 per million hours, mttr: 48 h, repair_cost: 40000}
  compressor:
    modes:
      trip: {failure_rate: 170 per million hours, mttr: 6 h, repair_cost: 15000}
      seal: {life: {distribution: weibull, shape: 2.5, scale: 3 years}, mttr: 60 h, repair_cost: 150000}
      rotor: {failure_rate: 8 per million hours, repair: 10 days, repair_cost: 2500000}
  turbine:
    modes:
      trip: {failure_rate: 350 per million hours, mttr: 5 h, repair_cost: 15000}
      hot-section: {life: {distribution: weibull, shape: 3, scale: 6 years}, repair: 14 days, repair_cost: 1800000}
  train-50:
    parts: {scrubber: 1, compressor: 1, turbine: 1, cooler: 1}
    modes: {start: {failure_rate: 0, mttr: 4 h}}
    capacity: 50
    price: 22000000
    pm_cost: 1000000
  dehydration: {failure_rate: 60 per million hours, mttr: 20 h, repair_cost: 30000, price: 6000000}

blocks:
  dehydration: dehydration
  compression: {units: {train-50: 3}, standby: {running: demand, start_failure: 2%}}

shutdowns:
  turnaround: {interval: 4 years, duration: 21 days, cost: 1000000}

costs: {downtime: 100000 /day}
objectives: [production, cost]
