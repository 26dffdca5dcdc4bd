"""usage: mpmath_cev.py COUNT. Prints random CEV cases with their prices in 70 digits, a JSON line each."""

import json
import math
import random
import sys
from collections.abc import Iterator

from mpmath import exp, expm1, gammainc, inf, log, log1p, loggamma, mp, mpf, pi, sqrt
from mpmath.calculus.quadrature import GaussLegendre

mp.dps = 70
NODES = GaussLegendre(mp).calc_nodes(4, mp.prec)
Tails = tuple[mpf, mpf]


def poisson_tails(order: mpf, centre: mpf, point: mpf) -> Tails:
    """Both chi-square tails as Poisson mixtures of gamma tails. All three arguments are halved."""
    middle = max(centre, sqrt(centre * point))
    count = int(middle + 16 * sqrt(middle) + 100)
    weights, steps = [exp(-centre)], [exp(order * log(point) - point - loggamma(order + 1))]
    for j in range(1, count + 1):
        weights.append(weights[-1] * centre / j)
        steps.append(steps[-1] * point / (order + j))
    total = mpf(0)
    if point > centre + order:
        tail = gammainc(order, point, inf, regularized=True)
        for weight, step in zip(weights, steps):
            total += weight * tail
            tail += step
        return 1 - total, total
    tail = gammainc(order + count + 1, 0, point, regularized=True)
    for weight, step in zip(reversed(weights), reversed(steps)):
        tail += step
        total += weight * tail
    return total, 1 - total


def scaled_bessel(order: mpf, z: mpf) -> mpf:
    total = term = mpf(1)
    for k in range(1, 1000):
        term *= ((2 * k - 1) ** 2 - 4 * order**2) / (8 * z * k)
        total += term
        if abs(term) < 1e-35 * abs(total):
            return total / sqrt(2 * pi * z)
    raise ArithmeticError("Hankel's series did not converge")


def integrated_tails(order: mpf, centre: mpf, point: mpf) -> Tails:
    """For large arguments: the density, integrated in the root of its argument."""
    root, start = sqrt(centre), sqrt(point)
    side = 1 if point > centre + order else -1
    width = 1 / (1 + abs(start - sqrt(centre + order)) / 2)
    total = mpf(0)
    for low, high in ((0, 1), (1, 3), (3, 6), (6, 10), (10, 16)):
        for node, weight in NODES:
            r = start + side * width * (low + high + (high - low) * node) / 2
            density = r * (r / root) ** (order - 1) * exp(-((r - root) ** 2)) * scaled_bessel(order - 1, 2 * root * r)
            total += weight * width * (high - low) * density
    return (1 - total, total) if side > 0 else (total, 1 - total)


def tails(order: mpf, centre: mpf, point: mpf) -> Tails:
    return (poisson_tails if min(centre, point) < 1500 else integrated_tails)(order, centre, point)


def prices(sigma: mpf, beta: mpf, asset: mpf, debt: mpf, rate: mpf, maturity: mpf) -> dict[str, float] | None:
    """None where a tail would underflow a double."""
    power = 2 * (1 - beta)
    order = 1 / abs(power)
    discounted = debt * exp(-rate * maturity)
    start = 2 * rate / (sigma**2 * power * -expm1(-power * rate * maturity))
    end = start * (discounted / asset) ** power
    if abs(sqrt(start) - sqrt(end)) > 24:
        return None
    forward, backward = tails(order + 1, start, end), tails(order, end, start)
    (survival, pd), (share, rest) = (backward, forward) if power > 0 else (forward, backward)
    delta = tails(order, start, end)[1] if power > 0 else tails(order + 1, end, start)[1]
    loss, debt_value = pd - asset * share / discounted, asset * share + discounted * survival
    spread = -(log1p(-loss) if loss < 0.5 else log(debt_value / discounted)) / maturity
    found = {"equity": asset * rest - discounted * survival, "debtValue": debt_value, "delta": delta, "spread": spread, "pd": pd}
    return {name: float(value) for name, value in found.items()} if min(found.values()) > 1e-290 else None


def log_uniform(low: float, high: float) -> float:
    return math.exp(random.uniform(math.log(low), math.log(high)))


def cases() -> Iterator[dict[str, dict[str, float]]]:
    while True:
        near_one = 1 + random.choice([-1, 1]) * log_uniform(1e-12, 0.1)
        beta = random.choice([random.uniform(-2, 3), random.uniform(-2, 3), random.uniform(-7, 9), near_one])
        sigma, maturity = random.choice([log_uniform(5e-4, 0.05), log_uniform(0.05, 2.5)]), log_uniform(0.02, 30)
        rate, asset = random.uniform(-0.02, 0.12), log_uniform(1, 1e12)
        log_leverage = random.choice([3, 30]) * random.uniform(-1, 1) * sigma * math.sqrt(maturity)
        if abs(log_leverage) > 7:
            continue
        firm = {"asset": asset, "debt": asset * math.exp(log_leverage + rate * maturity), "rate": rate, "maturity": maturity}
        expected = prices(*map(mpf, (sigma, beta, *firm.values())))
        if expected:
            yield {"params": {"sigma": sigma, "beta": beta}, "firm": firm, "expected": expected}


random.seed(1)
for _, case in zip(range(int(sys.argv[1])), cases()):
    print(json.dumps(case))
