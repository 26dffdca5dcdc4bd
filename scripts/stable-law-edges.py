"""Prints test/fixtures/stable-law-edges.jsonl: the stable law where it is hardest, by Nolan's formulas in 60 digits.

Needs mpmath, and takes a few minutes. `stable-law-edges.py FROM TO` prints only those cases.
"""
import json
import math
import random
import sys
from typing import Callable

from mpmath import mp, mpf
from mpmath.calculus.quadrature import GaussLegendre

mp.dps = 60
NODES = GaussLegendre(mp).calc_nodes(4, mp.prec)
REACH = 110
Triple = tuple[mpf, mpf, mpf]


def integrals(log_g: Callable[[mpf], mpf], low: mpf, high: mpf) -> Triple:
    """Of G exp(-G), exp(-G) and 1 - exp(-G), on panels of a logistic variable over which G changes little."""

    def g_at(s: mpf) -> mpf:
        return mp.exp(min(max(log_g(low + (high - low) / (1 + mp.exp(-s))), -REACH), 8))

    cuts = [mpf(s) for s in [*range(-REACH, -10, 10), *range(-10, 10, 2), *range(10, REACH + 1, 10)]]
    values = [g_at(s) for s in cuts]
    least = min(values)
    panels = list(zip(cuts, values, cuts[1:], values[1:]))
    sums = [mpf(0)] * 3
    while panels:
        a, at_a, b, at_b = panels.pop()
        small, large = sorted([at_a, at_b])
        is_steep = large - small > 12 or large / small > (8 if large > 1e-3 else 1e4 if large > 1e-14 else 1e12)
        if is_steep and small < least + 90:
            middle = (a + b) / 2
            at_middle = g_at(middle)
            panels += [(a, at_a, middle, at_middle), (middle, at_middle, b, at_b)]
            continue
        if small >= least + 90 or large <= mp.exp(-REACH):
            sums[1 if large < 1 else 2] += (high - low) * (1 / (1 + mp.exp(a)) - 1 / (1 + mp.exp(b)))
            continue
        for node, weight in NODES:
            s = (a + b + (b - a) * node) / 2
            g = g_at(s)
            share = weight * (b - a) / 2 * (high - low) / (2 * mp.cosh(s / 2)) ** 2
            sums = [total + share * term for total, term in zip(sums, [g * mp.exp(-g), mp.exp(-g), -mp.expm1(-g)])]
    return sums[0], sums[1], sums[2]


def law(alpha: mpf, beta: mpf, x: mpf) -> Triple:
    """The density, the lower tail and the upper tail."""
    zeta = 0 if alpha == 1 else -beta * mp.tan(mp.pi * alpha / 2)
    if beta < 0 if alpha == 1 else x < zeta:
        density, lower, upper = law(alpha, -beta, -x)
        return density, upper, lower
    if alpha == 1:

        def log_g_at_one(th: mpf) -> mpf:
            w = mp.pi / 2 + beta * th
            return mp.log(2 / mp.pi * w / mp.cos(th)) + (w * mp.tan(th) - mp.pi * x / 2) / beta

        peak, kept, lost = integrals(log_g_at_one, -mp.pi / 2, mp.pi / 2)
        return peak / (2 * beta), kept / mp.pi, lost / mp.pi
    if alpha < 1 and beta == -1:
        return mpf(0), mpf(1), mpf(0)
    th0 = mp.atan(-zeta) / alpha
    constant = (alpha * mp.log(x - zeta) + mp.log(mp.cos(alpha * th0))) / (alpha - 1)

    def log_g(th: mpf) -> mpf:
        cosine = mp.cos(th)
        ratio = mp.log(cosine / mp.sin(alpha * (th0 + th)))
        return constant + alpha / (alpha - 1) * ratio + mp.log(abs(mp.cos(alpha * th0 + (alpha - 1) * th)) / cosine)

    peak, kept, lost = integrals(log_g, -th0, mp.pi / 2)
    before, beyond = (lost, kept) if alpha > 1 else (kept, lost)
    gap = 0 if alpha < 1 and beta == 1 else mp.pi / 2 - th0
    return alpha * peak / (mp.pi * abs(alpha - 1) * (x - zeta)), (gap + before) / mp.pi, beyond / mp.pi


def cases() -> list[tuple[float, float, float]]:
    draw = random.Random(1)

    def signed(low: float, high: float) -> float:
        return draw.choice([-1, 1]) * float(f"{10 ** draw.uniform(low, high):.3g}")

    def beta() -> float:
        nearly_one = draw.choice([-1, 1]) * (1 - abs(signed(-12, -2)))
        return draw.choice([-1.0, 1.0, nearly_one, signed(-10, -2), signed(-1, 0), signed(-1, 0)])

    def near_zeta(alpha: float, skew: float) -> tuple[float, float, float]:
        return alpha, skew, -skew * math.tan(math.pi * alpha / 2) + signed(-5 if alpha < 0.5 else -12, -1)

    def any_alpha() -> float:
        return round(draw.uniform(0.2, 1.99), 3)

    kinds = [
        lambda: (1.0, beta(), signed(-1, 1)),
        lambda: (1.0, beta(), signed(1, 12)),
        lambda: (1 + signed(-12, -2), beta(), signed(-2, 1)),
        lambda: (1 + signed(-9, -1), beta(), signed(1, 10)),
        lambda: (2 - abs(signed(-12, -1)), beta(), signed(0, 1.7)),
        lambda: (round(draw.uniform(0.05, 0.4), 3), beta(), signed(-3, 10)),
        lambda: near_zeta(any_alpha(), beta()),
        lambda: (any_alpha(), beta(), signed(1, 10)),
        lambda: (round(draw.uniform(0.7, 1.99), 3), 1.0, -abs(signed(0, 1))),
        lambda: (any_alpha(), beta(), signed(-1, 1.3)),
    ]
    # Where a light tail gives way to the last trace of a heavy one, the integrand has two humps.
    two_humps = [(1.1366, -0.999999999975, 3.89), (0.914, -0.99999, 1.92), (1.9999999999995, 0.0, 12.0)]
    return two_humps + [kind() for _ in range(30) for kind in kinds]


for case in cases()[slice(*map(int, sys.argv[1:])) if sys.argv[1:] else slice(None)]:
    expected = dict(zip(["pdf", "cdf", "sf"], map(float, law(*map(mpf, case)))))
    print(json.dumps({**dict(zip(["alpha", "beta", "x"], case)), "expect": expected}, separators=(",", ":")), flush=True)
