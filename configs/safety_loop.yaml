# A high-pressure trip: how should its transmitters vote, how many valves, and how often should each
# be proof tested? With dangerous failures alone, the unavailability is the function's PFDavg.
#
#     redalloc optimize configs/safety_loop.yaml
#     redalloc choose results/safety_loop --availability 99.9%    # The cheapest below 1e-3.
#
# All figures are made up. Spurious trips are not in the model, and they are what 2oo3 is bought
# for: so expect it to lose here, and read by how much. A SIL also asks for more than a PFDavg.

name: High-pressure trip
mission: 10 years

components:
  transmitter:
    price: 4000
    repair: 8 h
    modes:
      # Diagnostics find one kind of failure at once. Only a proof test finds the other.
      detected: {failure_rate: 0.9 per million hours, beta_factor: 2%}
      undetected: {failure_rate: 0.3 per million hours, beta_factor: 5%, hidden: true}
  logic-solver: {failure_rate: 0.5 per million hours, repair: 8 h, price: 30000}
  # The common cause sets a floor that more valves cannot lower, and only more tests can.
  valve: {failure_rate: 2 per million hours, repair: 24 h, hidden: true, beta_factor: 10%, price: 25000}

blocks:
  sensors:
    units: {transmitter: 1}
    test: {interval: [6 months, 1 year, 2 years], cost: 300}    # For each unit tested.
  logic: logic-solver
  valves:
    choose: [valve]
    count: {min: 1, max: 2}    # Either one shuts the line.
    test: {interval: [3 months, 6 months, 1 year, 2 years], cost: 1500}

# The voting: how many of the transmitters must see the pressure, out of how many.
alternatives:
  1oo1: {}
  1oo2: {blocks.sensors.units.transmitter: 2}
  2oo3: {blocks.sensors.units.transmitter: 3, blocks.sensors.need: 2}

objectives: [unavailability, cost]
