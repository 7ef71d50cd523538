# Power and cooling for a safety system. Its front runs from three nines to beyond nine, where
# plain Monte Carlo would see no outage at all. `method: auto` turns to the exact Markov chain or
# to importance sampling, design by design.
#
#     redalloc optimize configs/safety_supply.yaml
#
# All figures are made up.

name: Safety supply
time_unit: hour
mission: 10 years

components:
  generator: {mtbf: 20000, mttr: 24, price: 120, repair_cost: 2}
  pump: {mtbf: 15000, mttr: 12, price: 40, repair_cost: 1}
  sealed-pump: {mtbf: 60000, mttr: 20, price: 75, repair_cost: 2}

blocks:
  power: {choose: [generator], count: {min: 1, max: 4}}
  cooling: {choose: [pump, sealed-pump], count: {min: 1, max: 4}}

crews: {min: 1, max: 3}
costs: {crew: 0.0005}
simulation: {histories: 2000}
