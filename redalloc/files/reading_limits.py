"""The largest input that is read. docs/study-file.md lists these limits."""

MEGABYTE = 2**20

MAX_STUDY_BYTES = 2 * MEGABYTE
MAX_RESULT_BYTES = 256 * MEGABYTE
MAX_RESULT_VALUES = 15_000_000
MAX_DEPTH = 100
# Lines and list items, counted before the slow work of parsing.
MAX_ENTRIES = 150_000
# Counted after aliases are expanded.
MAX_VALUES = 500_000
MAX_NAME_LENGTH = 200
MAX_INTERVALS = 1_000
MAX_POPULATION = 100_000
MAX_GENERATIONS = 1_000_000
# Within these, the squares and ratios that the evaluators take stay finite.
SMALLEST_NUMBER = 1e-100
LARGEST_NUMBER = 1e30

MAX_CATALOGUE_BYTES = 10 * MEGABYTE
MAX_UNPACKED_BYTES = 50 * MEGABYTE
MAX_CATALOGUE_ROWS = 20_000
MAX_CATALOGUE_CELLS = 1_000_000

MAX_PROBLEMS_SHOWN = 100
