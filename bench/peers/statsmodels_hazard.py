"""Five years of the hazard model in statsmodels, with errors clustered by firm.

Reads doubles, column after column: firm, year of the row, year of the firm's default, then the covariates.
Prints the seconds that the five fits took, and the last year's coefficients.
"""
import gc
import sys
import time

import numpy as np
import statsmodels.api as sm

path, rows, last_year = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
firm, year, default_year, *covariates = np.fromfile(path).reshape(-1, rows)
x = sm.add_constant(np.column_stack(covariates))
family = sm.families.Binomial(sm.families.links.CLogLog())

seconds = 0
for ahead in range(1, 6):
    at_risk = (default_year >= year + ahead) & (year + ahead <= last_year)
    defaults, design, groups = (default_year == year + ahead)[at_risk], x[at_risk], firm[at_risk].astype(int)
    began = time.perf_counter()
    fit = sm.GLM(defaults.astype(float), design, family=family).fit(cov_type='cluster', cov_kwds={'groups': groups})
    seconds += time.perf_counter() - began
    coefficients = fit.params
    del fit
    gc.collect()  # or the five fits hold 6 GB between them
print(seconds, *coefficients)
