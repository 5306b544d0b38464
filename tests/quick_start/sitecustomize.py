"""The tests start Snakemake some 200 times, and a quarter of each start is garbage collection."""

import atexit
import gc

gc.set_threshold(100_000)
atexit.register(gc.freeze)
