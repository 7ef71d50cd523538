study: configs/power_supply.yaml
# What the ERAS study printed.
published: {cut sets: 5, mean probability: 0.118, availability: 0.999061}

full: {samples: 200000, histories: 1000000}
quick: {samples: 2000, histories: 2000}
