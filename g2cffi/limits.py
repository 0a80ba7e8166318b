"""The limits of g2pack.h, so that the model and the checker need not load the library."""

MAX_LENGTH = 10**9
MAX_COUNT = 10**9
MAX_PROFIT = 10**18
MAX_TOTAL = 4 * 10**18
MAX_ITEM_ROWS = 10**6
MAX_STOCK_ROWS = 1000  # that serve one material
MAX_ALL_STOCK_ROWS = 10**6
MAX_MATERIALS = 20000
MAX_OFFERS = 10**7  # pairs of a material and a row of stock that serves it
MAX_PIECES = 10**7
MAX_STAGES = 100
MAX_PLANT_PIECES = 65000

LARGEST_FILE = 64 * 2**20  # bytes, of any input but a plan in JSON; no limit of the library
