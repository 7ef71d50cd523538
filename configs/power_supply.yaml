# An emergency power supply as a fault tree, with uncertain failure rates. The data are those of
# LabRisco's ERAS study. Try:
#   redalloc fault-tree power_supply.yaml --samples 10000
#   redalloc simulate power_supply.yaml --histories 100000
name: Emergency power supply
time_unit: hour
mission: 8760

components:
  # A distribution in a number's place is an uncertain parameter. Ordinary runs use its mean.
  bus:
    life: {distribution: exponential, rate: {distribution: normal, mean: 4.0e-6, sd: 1.0e-7}}
    repair: {distribution: uniform, min: 40, max: 120}
  generator:
    life: {distribution: exponential, rate: {distribution: normal, mean: 3.0e-5, sd: 4.0e-6}}
    repair: {distribution: uniform, min: 60, max: 240}
  engine:
    # This rate can come out below 0, so --samples truncates it and says by how much.
    life: {distribution: exponential, rate: {distribution: normal, mean: 1.0e-5, sd: 6.0e-6}}
    repair: {distribution: uniform, min: 80, max: 720}

blocks:
  bus: bus
  engine-1: engine
  generator-1: generator
  engine-2: engine
  generator-2: generator

# Failure logic: a block's name means that the block is down.
fault_tree:
  top: no-power
  gates:
    no-power: {or: [bus, both-sets]}
    both-sets: {and: [set-1, set-2]}
    set-1: {or: [engine-1, generator-1]}
    set-2: {or: [engine-2, generator-2]}
