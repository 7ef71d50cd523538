# Each case is a study under tests/cases, with changes as `--set` takes them. The first is the
# basic one that the others are held against.
cases:
  basic loop: {study: system1, set: []}
  full loop: {study: compressor_station, set: []}
  three trains of eight modes, with turnarounds: {study: gas_trains, set: []}
  generators, tests and a battery:
    study: data_centre
    set: [alternatives=null, blocks.generators.count=3, blocks.generators.test.interval=3 months,
          blocks.ups-a.count=3, buffers.battery.holds=5 min, crews=1]
  safety loop: {study: safety_loop, set: []}
rare_row: 4.5e-6        # of tests/cases/safety_loop_tables.csv
full: {events: 10000000, repeats: 5, target: 0.02, compile: true}
quick: {events: 20000, repeats: 1, target: 0.3, compile: false}
