# The public Open-PSA trees and their expected.csv, relative to the project's root.
folder: ../shared/fault-trees
# Seconds after which a run is stopped. SCRAM's memory grows with the cut sets that it lists.
timeout: 120
scram_timeout: 20

full:
  # Every row of expected.csv that is marked as recomputed.
  models: all

quick:
  models: [Aralia/chinese.xml, TwoTrain/common_cause.xml]
