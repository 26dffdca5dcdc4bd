"""Writes assembly/math/coefficients.ts. Needs mpmath; run `npm run format` afterwards."""
from pathlib import Path
from typing import Callable

from mpmath import mp, mpf

mp.dps = 60


def scaled_mills(t: mpf) -> mpf:
    if t >= 1:
        return mpf(1)
    z = 5 * (1 + t) / (1 - t)
    return (z + 5) * mp.ncdf(-z) / mp.npdf(z)


def log_remainder(w: mpf) -> mpf:
    return (2 * mp.atanh(mp.sqrt(w)) / mp.sqrt(w) - 2) / w if w > 0 else mpf(2) / 3


def exp_remainder(r: mpf) -> mpf:
    return mp.expm1(r) / r if r else mpf(1)


def tail_root(x: mpf) -> mpf:
    return mp.root(2**31 * mp.ncdf(-x), 32)


def table(name: str, meaning: str, function: Callable[[mpf], mpf], low: mpf, high: mpf, count: int,
          kind: str = "f64") -> str:
    coefficients, error = mp.chebyfit(function, [low, high], count, error=True)
    values = ", ".join(repr(float(c)) for c in reversed(coefficients))
    return (f"/** {meaning} Truncation error {mp.nstr(error, 2)}. */\n"
            f"export const {name}: usize = memory.data<{kind}>([{values}]);\n")


TABLES = [
    table("EXP_SERIES", "expm1(r)/r for |r| <= ln(2)/2.", exp_remainder, -mp.ln2 / 2, mp.ln2 / 2, 12),
    table("LOG_SERIES", "(2 atanh(s)/s - 2)/s^2 in s^2, for |s| <= 0.1716.", log_remainder, mpf(0), mpf("0.0295"), 8),
    table("MILLS_SERIES", "(z + 5) M(z) in (z - 5)/(z + 5), for z >= 0.", scaled_mills, mpf(-1), mpf(1), 24),
    table("TAIL_ROOT_SERIES", "The 32nd root of 2^31 N(-x), for x from 0 to 6.5.", tail_root, mpf(0), mpf("6.5"), 7, "f32"),
]
HEADER = "// Written by scripts/coefficients.py. Chebyshev fits, lowest power first.\n\n"
(Path(__file__).parent.parent / "assembly/math/coefficients.ts").write_text(HEADER + "\n".join(TABLES))
