"""How much input is accepted. Each limit is checked before the memory is spent.

All lie above the largest record of the paper, which has 33 million edges.
"""

UPLOAD_BYTES = 2_000_000_000
UNPACKED_BYTES = 4_000_000_000
ROWS = 100_000_000
EDGES = 100_000_000
WINDOWS = 1_000_000_000
RESHUFFLES = 10_000
OUTBREAKS = 100_000
INFECTIOUS_DAYS = 365
LISTED_SPAN_CORES = 10_000_000

# What contacts that far outlast their record, as by a mistyped year, may cost.
OVERLONG_BYTES = 1_250_000_000
