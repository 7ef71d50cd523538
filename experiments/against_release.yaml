full:
  commit: 2bb154367bc06a53794fed4da7b2b2a06369e4d8
  repeats: 3
  tasks:
    water cooling, search: {run: optimize, study: configs/water_cooling.yaml, set: []}
    process plant, 10 generations:
      {run: optimize, study: tests/cases/process_plant.yaml, set: [search.generations=10]}
    Taboada, exact front: {run: optimize, study: tests/cases/taboada.yaml, set: []}
    system1, basic loop:
      {run: simulate, study: tests/cases/system1.yaml, set: [simulation.histories=50000]}
    compressor station, full loop:
      run: simulate
      study: tests/cases/compressor_station.yaml
      set: ["simulation={histories: 100000, method: monte-carlo}"]
    rare_busy, importance sampling:
      run: simulate
      study: tests/cases/rare_busy.yaml
      set: ["simulation={histories: 30000, method: importance}"]
quick:
  commit: null
  repeats: 0
  tasks:
    pair and single: {run: simulate, study: tests/cases/pair_and_single.yaml, set: []}
