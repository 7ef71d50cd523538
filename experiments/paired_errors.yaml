# A pair is one of tests/paired_cases.py, and null is all of them.
histories: 1000
full: {pairs: null, seeds: 200}
quick: {pairs: [a third unit], seeds: 2}
