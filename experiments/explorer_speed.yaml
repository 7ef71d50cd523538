# Each case is a study of tests/cases, with changes as for --set.
full:
  clicks: 20
  cases:
    50,000 designs:
      study: process_plant.yaml
      changes:
        - "search={population: 500, generations: 100, warm_start: false}"
        - "simulation={histories: 20, method: monte-carlo}"
    6,112 on the front:
      study: taboada.yaml
      changes: []
quick:
  clicks: 3
  cases:
    small:
      study: water_cooling_small.yaml
      changes: ["simulation={histories: 20, method: monte-carlo}", "search.generations=2"]
