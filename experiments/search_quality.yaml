full: {seeds: 3, population: 100, generations: 50, set: {}}
quick:
  seeds: 1
  population: 6
  generations: 2
  set: {simulation.histories: 5, limits.cost.max: 5000}
