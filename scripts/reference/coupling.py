"""The strong coupling a = alpha_s / (4 pi) in mpmath's arithmetic, up to four loops."""

from collections.abc import Callable

from cases import Case
from member import Number
from mpmath import mp


def beta(nf: int, loops: int) -> list[Number]:
    """Give the coefficients of da / dln(mu^2) = -a^2 (beta_0 + beta_1 a + ...)."""
    n, z3 = mp.mpf(nf), mp.zeta(3)
    return [
        (33 - 2 * n) / 3,
        (306 - 38 * n) / 3,
        (77139 - 15099 * n + 325 * n**2) / 54,
        (149753 + 21384 * z3) / 6
        - (1078361 + 39048 * z3) * n / 162
        + (50065 + 12944 * z3) * n**2 / 162
        + 1093 * n**3 / 729,
    ][:loops]


def series(coefficients: list[Number], a: Number) -> Number:
    """Sum a power series that starts with the constant."""
    return sum(c * a**k for k, c in enumerate(coefficients))


def run_expanded(a0: Number, t: Number, nf: int, loops: int) -> Number:
    """Run over t = ln(mu^2/mu0^2) by iterating the integrated equation, once for each loop.

    With the one-loop solution A1, that equation is, to four loops,
    a = A1 [1 + b1 a ln(a/a0) - c2 a (a - a0) - c3 a (a^2 - a0^2) / 2].
    Each term takes the least accurate iterate that its order allows.
    """
    beta0, *higher = beta(nf, 4)
    b1, b2, b3 = (b / beta0 for b in higher)
    c2, c3 = b1**2 - b2, 2 * b1 * b2 - b1**3 - b3
    terms: tuple[Callable[[Number], Number], ...] = (
        lambda a: b1 * a * mp.log(a / a0),
        lambda a: -c2 * a * (a - a0),
        lambda a: -c3 * a * (a**2 - a0**2) / 2,
    )
    iterates = [a0 / (1 + beta0 * a0 * t)]
    while len(iterates) < loops:
        pairs = zip(terms, reversed(iterates), strict=False)
        iterates.append(iterates[0] * (1 + sum(term(a) for term, a in pairs)))
    return iterates[-1]


def run_exact(a0: Number, t: Number, nf: int, loops: int) -> Number:
    """Run over t by Newton's method on the integral of 1 / beta, in the variable 1 / a."""
    coefficients = beta(nf, loops)
    inverse = 1 / run_expanded(a0, t, nf, loops)
    # The start is good to 1e-2, and each pass doubles the digits.
    for _ in range(5):
        reached = mp.quad(lambda y: 1 / series(coefficients, 1 / y), [1 / a0, inverse])
        inverse += (t - reached) * series(coefficients, 1 / inverse)
    return 1 / inverse


def decoupling(nl: int, log: Number, msbar: bool) -> list[Number]:
    """Give a(nl + 1) / a(nl) as a series in a(nl), for log = ln(mu^2/m^2).

    The mass is the pole mass or m(m). The logarithms follow from the two beta functions.
    """
    z2, z3, n = mp.zeta(2), mp.zeta(3), mp.mpf(nl)
    if msbar:
        c2 = mp.mpf(-22) / 9
        c3 = (-564731 + 10532 * n) / 1944 + 82043 * z3 / 432
    else:
        c2 = mp.mpf(14) / 3
        c3 = (58933 - 9916 * n) / 1944 + 80507 * z3 / 432 + 64 * z2 * (6 + 2 * mp.ln2 - n) / 9
    slope = beta(nl, 3)[2] - beta(nl + 1, 3)[2] + c2 * (37 - 2 * n) / 3
    return [
        1,
        2 * log / 3,
        c2 + 38 * log / 3 + 4 * log**2 / 9,
        c3 + slope * log + 511 * log**2 / 9 + 8 * log**3 / 27,
    ]


def flavours(case: Case, mur: float) -> int:
    """Count the flavours of the coupling, whose thresholds move with the scale ratio."""
    return case.nf_above(mur / case.mur2_over_muf2**0.5)


def coupling(case: Case, mur: Number, nf: int) -> Number:
    """Give a with nf flavours, going outward from the reference one threshold at a time."""
    run = run_expanded if case.truncated else run_exact
    ratio = mp.sqrt(case.mur2_over_muf2)
    a, mu = mp.mpf(case.alphas) / (4 * mp.pi), mp.mpf(case.alphas_q)
    now = case.nf_below(case.alphas_q / ratio)
    while now != nf:
        heavy = now + (now < nf)
        scale = case.scales[heavy] * ratio
        a, mu = run(a, 2 * mp.log(scale / mu), now, case.loops), scale
        log = 2 * mp.log(scale / case.masses[heavy])
        up = decoupling(heavy - 1, log, case.msbar)[: case.loops]
        if now < nf:
            a, now = a * series(up, a), now + 1
        elif case.truncated and not log:
            a, now = a * (2 - series(up, a)), now - 1
        else:
            raise NotImplementedError("matching downward, unless expanded and at the mass")
    return run(a, 2 * mp.log(mur / mu), nf, case.loops)


def alphas(case: Case, mur: float) -> float:
    """Give alpha_s as a function of muR."""
    return float(4 * mp.pi * coupling(case, mur, flavours(case, mur)))
