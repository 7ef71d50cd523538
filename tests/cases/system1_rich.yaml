name: LabRisco system 1, with many spares
time_unit: year
mission: 10

components:
  end:
    life: {distribution: exponential, rate: 4.38}
    repair: {distribution: exponential, rate: 175.2}
  second:
    life: {distribution: weibull, shape: 1.2, scale: 0.5}
    repair: {distribution: exponential, rate: 131.4}
  third:
    life: {distribution: weibull, shape: 2.4, scale: 0.25}
    repair: {distribution: exponential, rate: 87.6}
  fourth:
    life: {distribution: weibull, shape: 1.4, scale: 0.7}
    repair: {distribution: exponential, rate: 87.6}

blocks:
  b1: {units: {end: 5}}
  b2: {units: {second: 5}, pm: {interval: 2}}
  b3: {units: {third: 6}}
  b4: {units: {fourth: 5}, pm: {interval: 2}}
  b5: {units: {end: 5}}
