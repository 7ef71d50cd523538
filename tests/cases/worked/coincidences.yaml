# Events that fall at one instant, worked by hand. Times are in hours.

of two modes that end together, the second fails once the unit is restored:
  working: Down 100-110 for the first mode and 110-130 for the second, which is one outage.
  expect: {unavailability: 0.15, outages: 1}
  study:
    mission: 200
    components: {c: {modes: {a: {life: 100, repair: 10}, b: {life: 100, repair: 20}}}}
    blocks: {b: c}

a spent mode does not fail on cold standby:
  working: The first unit is back at 110 with its second mode spent, and waits. Only one repair is paid for.
  expect: {unavailability: 0, cost: 1}
  study:
    mission: 190
    components: {c: {repair_cost: 1, modes: {a: {life: 100, repair: 10}, b: {life: 100, repair: 20}}}}
    blocks: {b: {units: {c: 2}, standby: {}}}

jobs of one instant queue in file order, however they came:
  working: Both fail at 100, and the test finds the first. It is repaired first, so the pair is down for 10 h and not 30.
  expect: {unavailability: 0.066666667}
  study:
    mission: 150
    crews: 1
    components: {a: {life: 100, repair: 10, hidden: true}, b: {life: 100, repair: 30}}
    blocks: {tested: {units: {a: 1}, test: {interval: 100}}, seen: b}
    structure: {parallel: [tested, seen]}

a shutdown of no length is over before the tests:
  working: The shutdown at 100 costs 10, and the test at 100 keeps its turn.
  expect: {outages: 0, cost: 13}
  study:
    mission: 150
    components: {c: {life: 120, repair: 10, hidden: true}}
    blocks: {b: {units: {c: 1}, test: {interval: 100, cost: 3}}}
    shutdowns: {stop: {interval: 100, duration: 0, cost: 10}}

a failure as a shutdown starts is still a failure:
  working: It fails at 100 and is repaired by 110, in time to be overhauled at 120.
  expect: {unavailability: 0.1, outages: 1, failures: 1, cost: 1}
  study:
    mission: 200
    components: {c: {life: 100, repair: 10, pm_cost: 1}}
    blocks: {b: c}
    shutdowns: {stop: {interval: 100, duration: 20}}

a job that ends with a shutdown is in time for the overhaul:
  working: Down from 90. The repair and the shutdown both end at 120.
  expect: {unavailability: 0.15, outages: 1, cost: 1}
  study:
    mission: 200
    components: {c: {life: 90, repair: 30, pm_cost: 1}}
    blocks: {b: c}
    shutdowns: {stop: {interval: 100, duration: 20}}

a buffer that runs dry as its input returns causes no outage:
  working: The supply is down 100-110, and the tank holds just those 10 h.
  expect: {unavailability: 0, outages: 0}
  study:
    mission: 200
    components: {c: {life: 100, repair: 10}}
    blocks: {supply: c}
    buffers: {tank: {holds: 10, refill: 1}}
    structure: {buffer: tank, of: supply}

a backup's start time after PM is a planned outage:
  working: PM stops the grid at 100, and the generator delivers from 102.
  expect: {unavailability: 0.01, outages: 1, failures: 0}
  study:
    mission: 200
    components: {grid: {life: 500, repair: 10}, generator: {life: 500, repair: 5}}
    blocks:
      utility: {units: {grid: 1}, pm: {interval: 100}}
      backup: {units: {generator: 1}, standby: {backs_up: utility, start_time: 2}}
    structure: {parallel: [utility, backup]}

a backup's failure to start after PM is a failure:
  working: PM stops the grid 100-110, and the generator, which is never repaired, does not start.
  expect: {unavailability: 0.05, outages: 1, failures: 1}
  study:
    mission: 200
    components: {grid: {life: 500, repair: 10}, generator: {life: 500}}
    blocks:
      utility: {units: {grid: 1}, pm: {interval: 100}}
      backup: {units: {generator: 1}, standby: {backs_up: utility, start_failure: 1}}
    structure: {parallel: [utility, backup]}

spent modes fail in their order, on warm standby too:
  working: All three end at 100. The first is repaired by 110. The second then fails, for good, so the third never does.
  expect: {unavailability: 0.5, cost: 1}
  study:
    mission: 200
    components:
      c:
        modes:
          a: {life: 100, repair: 10, repair_cost: 1}
          b: {life: 100}
          dormant: {life: 100, repair: 10, repair_cost: 5, hidden: true}
    blocks: {b: {units: {c: 1}, standby: {dormancy: 0.5, start_time: 1}}}

a trade with no crews does no PM in a mixed block:
  working: Only the first unit is renewed at 60. The second fails at 100 and is never repaired.
  expect: {unavailability: 0.5}
  study:
    mission: 200
    components:
      served: {life: 100, repair: 5, pm_duration: 0}
      unserved: {life: 100, repair: 5, pm_duration: 0, trade: absent}
    blocks: {b: {units: {served: 1, unserved: 1}, need: 2, pm: {interval: 60}}}
    trades: {absent: {crews: 0}}

a used unit has a life of many missions:
  working: Of its 5,000 h, 4,950 have gone, so it fails half way through. The other has 100 h left.
  expect: {unavailability: 0.5, outages: 1}
  study:
    mission: 100
    components:
      old: {life: 5000, initial_age: 4950}
      listed: {life: {distribution: empirical, values: [10, 3000]}, initial_age: 2900}
    blocks: {a: old, b: listed}

a repair ends as the shift does:
  working: It fails on Tuesday at 00:00, and a day's work is three shifts. It is back on Thursday at 16:00, not on Friday.
  expect: {unavailability: 0.6666666666666666}
  study:
    mission: 4
    time_unit: day
    components: {c: {life: 1, repair: 1, trade: day}}
    blocks: {b: c}
    trades: {day: {hours: {days: 5, from: 8, to: 16}}}

Sunday's night shift is at work as the mission starts:
  working: It fails at 04:00 on Monday, gets two hours then and one from 22:00, and is back at 23:00.
  expect: {unavailability: 0.76}
  study:
    mission: 25
    components: {c: {life: 4, repair: 3, trade: night}}
    blocks: {b: c}
    trades: {night: {hours: {from: 22, to: 6}}}
