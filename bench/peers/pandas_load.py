"""Prints the seconds that pandas.read_csv takes to load a file, without Python's start, and the peak memory in KB."""

import resource
import sys
import time

import pandas

began = time.perf_counter()
pandas.read_csv(sys.argv[1])
print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
