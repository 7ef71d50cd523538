full:
  histories: 200000     # of system1
  repeats: 3
  plant: [search.generations=50]
  units: [10, 100, 1000]
  events: 30000000
  long_search: [search.generations=500, search.warm_start=false, simulation.histories=10, simulation.method=monte-carlo]
  compile: true
quick:
  histories: 2000
  repeats: 1
  plant: ["search={population: 4, generations: 2, warm_start: false}", simulation.histories=5, "limits={cost: {max: 6000}}"]
  units: [10, 20]
  events: 100000
  long_search: ["search={population: 4, generations: 12, warm_start: false}", simulation.histories=2, simulation.method=monte-carlo, "limits={cost: {max: 1}}"]
  compile: false
