"""The functions W₁ and W₂ of the series for square D, and the Eisenstein series at i."""

import threading
from functools import cache
from typing import Any

import gmpy2

from service.arithmetic.integers import Rational

# An mpmath context changes its own precision as it works, so threads take turns.
_lock = threading.Lock()


@cache
def _context() -> Any:
    import mpmath

    context = mpmath.MPContext()
    context.dps = 25
    return context


def w1(x: Rational) -> float:
    """W₁(x) of Theorem 9.4 for 0 ≤ x ≤ 1. A test holds this form against the paper's integral."""
    with gmpy2.context(precision=90):
        y = gmpy2.mpfr(x)
        return float(-gmpy2.log(2) - (gmpy2.digamma(0.5 + y) + gmpy2.digamma(1.5 - y)) / 2)


def w2(x: Rational) -> float:
    """W₂(x) of Theorem 9.6, on the same terms."""
    with _lock:
        mp = _context()
        y = mp.mpf(float(x))
        return 3 * w1(x) - 0.5 - float(mp.psi(2, 0.5 + y) + mp.psi(2, 1.5 - y)) / 16


def half_eisenstein(s: float) -> float:
    """E(i, s)/2 = ζ(s)·β(s)/ζ(2s), for s > 1."""
    if s > 100:
        return 1.0  # 1 + 2⁻ˢ + … rounds to it
    with _lock:
        mp = _context()
        beta = (mp.zeta(s, 0.25) - mp.zeta(s, 0.75)) / mp.mpf(4) ** s
        return float(mp.zeta(s) * beta / mp.zeta(2 * s))
