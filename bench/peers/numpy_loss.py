"""numpy_loss.py SCENARIOS <BOOK.csv: plain Monte Carlo of the Gaussian default model, in single precision on one thread.

Prints its CPU seconds, without reading the book, then the expected shortfall at 99.9% and its standard error.
"""
import sys
import time

import numpy as np
import pandas as pd
from scipy.stats import norm

TAIL = 0.001
# So many scenarios of 10,000 obligors stay in cache.
AT_ONCE = 32


def simulate(book: pd.DataFrame, scenarios: int) -> np.ndarray:
    random = np.random.Generator(np.random.SFC64(2))
    own = np.sqrt(1 - book.market_loading**2 - book.sector_loading**2)
    by_sector = pd.get_dummies(book.sector).mul(book.sector_loading, axis=0)
    loadings = np.ascontiguousarray(by_sector.assign(market=book.market_loading).div(own, axis=0).T, np.float32)
    thresholds = np.float32(norm.ppf(book.pd) / own)
    at_stake = np.float32(book.exposure * book.lgd)
    assets = np.empty((AT_ONCE, len(book)), np.float32)
    losses = np.empty((scenarios // AT_ONCE, AT_ONCE))
    for row in losses:
        random.standard_normal(out=assets, dtype=np.float32)
        assets += random.standard_normal((AT_ONCE, len(loadings)), np.float32) @ loadings
        row[:] = np.less(assets, thresholds, out=assets) @ at_stake
    return losses.ravel()


loans = pd.read_csv(sys.stdin)
began = time.process_time()
drawn = simulate(loans, int(sys.argv[1]))
edge = np.sort(drawn)[-int(TAIL * len(drawn)) - 1]
beyond = np.clip(drawn - edge, 0, None) / TAIL
print(time.process_time() - began, edge + beyond.mean(), beyond.std() / np.sqrt(len(drawn)))
