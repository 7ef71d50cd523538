# Error against histories and time is measured on these settings of tests/cases/rare_series.yaml.
repairs:
  exponential repair: []
  Weibull repair: ["components.unit.repair={distribution: weibull, shape: 2, scale: 100}"]
target: 0.05            # the relative error that each rare row of expected.csv is run to
full: {histories: [1000, 10000, 100000, 1000000], seeds: 20, long: 1000000}
quick: {histories: [1000, 4000], seeds: 2, long: 2000}
