# `against` is a known front under tests/cases, or another case. `blocks` repeats a plant's duties.
cases:
  gas station: {study: configs/gas_compression.yaml}
  data centre: {study: configs/data_centre.yaml}
  safety loop: {study: configs/safety_loop.yaml}
  process plant: {study: tests/cases/process_plant.yaml, against: process_plant_front.csv}
  60 blocks: {study: &large tests/cases/large_plant.yaml, against: large_plant_front.csv}
  60 blocks, open crews:
    study: *large
    set: &crews {crews: {min: 1, max: 8}, costs.crew: 60}
    against: the same with ten times the budget
  the same with ten times the budget:
    study: *large
    set: {<<: *crews, search.generations: 500}
  the same within 30 s:
    study: *large
    set: {<<: *crews, search.time_limit: 30}
    against: the same with ten times the budget
  200 blocks, open crews: {study: *large, blocks: 200, set: *crews}
  200 blocks within 30 s:
    study: *large
    blocks: 200
    set: {<<: *crews, search.time_limit: 30}
    against: 200 blocks, open crews
full: {run: null, set: {}}
quick:
  run: [process plant]
  set: {simulation.histories: 5, search: {population: 4, generations: 1, warm_start: false}}
