# Each case is a study under tests/cases. `equipment` lists the columns that the first step decides.
cases:
  the gas station:
    study: gas_compression
    equipment: &equipment [compression, shutdowns.turnaround]
    set: {}
  with no price on lost production:
    study: gas_compression
    equipment: *equipment
    set: {costs.downtime: 0}
  with a rotor at four times the price:
    study: gas_compression
    equipment: *equipment
    set: {spares.rotor.price: 10000000, spares.rotor.holding_cost: 240000 /year}
fill_rate: 0.95
margin: 1.01            # The hardest target loses this many times what the best design does.
full:
  run: [the gas station, with no price on lost production, with a rotor at four times the price]
  targets: 40
  set: {}
quick:
  run: [the gas station]
  targets: 3
  set:
    simulation.histories: 5
    mission: 4 years
    blocks.compression.count: 2
    spares.seal.stock: 1
    trades.mechanics.crews: 1
    shutdowns.turnaround.interval: 3 years
