"""Reads [[alpha, beta, x], ...] as JSON, and prints SciPy's S0 densities there and its mean seconds a point."""
import json
import statistics
import sys
import timeit

from scipy.stats import levy_stable

levy_stable.parameterization = "S0"
points = json.load(sys.stdin)


def densities() -> list[float]:
    return [float(levy_stable.pdf(x, alpha, beta)) for alpha, beta, x in points]


seconds = statistics.median(timeit.repeat(densities, number=1, repeat=5)) / len(points)
print(json.dumps({"densities": densities(), "seconds": seconds}))
