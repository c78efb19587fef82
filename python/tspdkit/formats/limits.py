"""The most that the readers take. The limit on stops is that of `Stops`."""

MAX_BYTES = 100_000_000  # of a text file or a workbook, once unpacked
MAX_LINES = 2_100_000  # room for a coordinate line and a demand line for each stop
MAX_SPREADSHEET_STOPS = 200_000
MAX_MATRIX_NODES = 2_000
MAX_CELLS = 4_200_000  # room for the largest matrix with its names
MAX_INSTANCES = 1_000_000
MAX_HDF5_BYTES = 1_000_000_000  # of the arrays that are read from one file
