study: water_cooling_small
full: {histories: 1000, seeds: 10}
quick: {histories: 10, seeds: 1}
