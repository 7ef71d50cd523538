# Each case is a made-up plant, with two candidate components for each of its blocks.
target_ms: 300
full:
  edits: 10
  cases:
    200 in series: {blocks: 200, logic: series}
    200 in a structure: {blocks: 200, logic: structure}
    200 in a fault tree: {blocks: 200, logic: fault_tree}
quick:
  edits: 2
  cases:
    small: {blocks: 6, logic: structure}
