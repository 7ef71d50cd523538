# Every run has the default settings. A case is a study under tests/cases, and a measure of it.
full:
  cases:
    - [rare_pm, unavailability]
    - [system1_rich, unavailability]
    - [fleet, lost_production]
    - [fleet, unavailability]
  methods: [auto, importance]
  first_design: 100     # of tests/rich_designs.py. The method was tuned on designs below 100.
  designs: 20
  seeds: 100
quick:
  cases: [[rare_triple, unavailability]]
  methods: [importance]
  first_design: 16
  designs: 1
  seeds: 2
