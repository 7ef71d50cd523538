# A compressed-air station whose components come from a spreadsheet. Every figure is made up.
name: Compressed air
time_unit: year
mission: 10

# A row for each component. Headers carry their units, so hours are converted to years.
catalogue: compressed_air_parts.csv

blocks:
  compressors:
    choose: [screw-55, screw-55-hd, piston-55]
    count: {min: 1, max: 3}
    pm: {interval: [none, 2000 h, 4000 h]}
  dryers: {choose: [dryer-fridge, dryer-desiccant], count: {min: 1, max: 2}}
  filters: {choose: [filter], count: {min: 1, max: 2}}
  control: {choose: [controller], count: {min: 1, max: 2}}

crews: {min: 1, max: 2}
costs: {crew: 9000, downtime: 150 /h}

# Naming the catalogue's "footprint" column here makes it an attribute, summed over the units.
limits: {footprint: {max: 14}}

search: {population: 40, generations: 20}
