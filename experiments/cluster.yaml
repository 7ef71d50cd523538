study: process_plant
full: {set: [search.generations=15]}
quick: {set: ["search={population: 4, generations: 1, warm_start: false}", "simulation={histories: 5, method: monte-carlo}"]}
