# Each case is a study under tests/cases, with changes as `--set` takes them.
cases:
  system1, one crew, no PM:
    study: system1
    set: [blocks.b2.pm.interval=none, blocks.b3.pm.interval=none, blocks.b4.pm.interval=none]
  system1, unlimited crews, PM:
    study: system1
    set: [crews=unlimited]
  pair_and_single:
    study: pair_and_single
    set: []
full:
  events: 30000000      # in each timed run of redalloc
  repeats: 5
  peer: true
quick:
  events: 200000
  repeats: 1
  peer: false
