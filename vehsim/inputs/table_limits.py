"""How large a text table or a workbook may be, and how much of it shows its layout."""

MAX_BYTES = 600_000_000
MAX_ROWS = 3_000_000
MAX_COLUMNS = 5000
LONGEST_LINE = 200_000
LONGEST_PREAMBLE = 10_000
SAMPLE_ROWS = 400
