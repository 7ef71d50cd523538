# Copy this file, point it at your study, and run: python experiments/sweep.py --config my-sweep.yaml
study: configs/water_cooling.yaml     # relative to the project's folder, or absolute

# How a design is chosen from each front: knee, {availability: 0.999} or {budget: 1200}.
choose: {availability: 0.99}

# Every combination is run. A key is any dotted key of the study, as `--set` takes it. Runs share one
# cache, so put prices last: a change of price alone simulates little or nothing.
full:
  set: {}
  grid:
    mission: [5, 10]
    components.tank-11001.life.rate: [4.32, 12]
    costs.downtime: [100, 3000, 30000]
quick:
  set: {simulation.histories: 10, mission: 1, search: {population: 10, generations: 2}}
  grid:
    costs.downtime: [100, 30000]
