# The rows of tests/cases/expected.csv for these cases that have a published figure.
cases: [pair_and_single, system1, system2]
full: {histories: 200000}
quick: {histories: 300}
