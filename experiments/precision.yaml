# Each case is a study under tests/cases, with changes as `--set` takes them.
cases:
  system1, one crew, no PM:
    study: system1
    set: [blocks.b2.pm.interval=none, blocks.b3.pm.interval=none, blocks.b4.pm.interval=none]
  system1, two crews, no PM:
    study: system1
    set: [crews=2, blocks.b2.pm.interval=none, blocks.b3.pm.interval=none, blocks.b4.pm.interval=none]
  system1 with 5, 5, 6, 5 and 5 units:
    study: system1_rich
    set: []
full:
  target: 0.001         # the standard error, as a share of the unavailability
  trial: 4000           # histories that show how many RePyability needs
  repeats: 5
  peer: true
quick:
  target: 0.01
  repeats: 1
  peer: false
