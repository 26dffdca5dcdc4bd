"""Prints the median seconds that NumPy takes for 5000 lognormal paths of 253 steps."""
import statistics
import timeit

import numpy as np

generator = np.random.default_rng(1)


def paths() -> np.ndarray:
    values = generator.standard_normal((5000, 253))
    values *= 0.3 / 253**0.5
    values += (0.1 - 0.045) / 253
    np.cumsum(values, axis=1, out=values)
    return np.exp(values, out=values)


print(statistics.median(timeit.repeat(paths, number=1, repeat=31)))
