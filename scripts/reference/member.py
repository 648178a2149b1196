"""An LHAPDF member with one subgrid, and the function of x that it stands for."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any, TypeAlias

from mpmath import mp

# An mpmath real or complex number; mpmath has no type annotations.
Number: TypeAlias = Any


@dataclass(frozen=True, kw_only=True)
class Member:
    """Knots, and the values on them as a function of PDG code, x and Q."""

    xs: tuple[float, ...]
    qs: tuple[float, ...]
    pids: tuple[int, ...]
    xf: Callable[[int, float, float], float]

    def cell(self, pid: int, x: float, q: float) -> str:
        """Spell one value, with four significant digits."""
        return f"{self.xf(pid, x, q):.3e}"

    def lines(self) -> list[str]:
        """Give the lines of the member file."""
        return [
            "PdfType: central",
            "Format: lhagrid1",
            "---",
            *(" ".join(map(repr, row)) for row in (self.xs, self.qs, self.pids)),
            *(
                " ".join(self.cell(pid, x, q) for pid in self.pids)
                for x, q in product(self.xs, self.qs)
            ),
            "---",
        ]

    def jumps(self) -> Mapping[float, Mapping[int, list[Number]]]:
        """Give `hermite_jumps` at the lowest Q, by x knot and then by flavour."""
        xs = self.xs[::-1]
        vs = [-mp.log(x) for x in xs]
        # The rounded values, since those are what a reader of the file gets.
        columns = {
            pid: hermite_jumps(vs, [mp.mpf(self.cell(pid, x, self.qs[0])) for x in xs])
            for pid in self.pids
        }
        return {
            x: {pid: column[k] for pid, column in columns.items()} for k, x in enumerate(xs[:-1])
        }


def hermite_jumps(vs: list[Number], values: list[Number]) -> list[list[Number]]:
    """Give the steps J[k][n] in the nth derivative of LHAPDF's cubic at each knot k.

    Up to the last knot, which is left out, the cubic is the sum over k and n of
    J[k][n] (v - v_k)_+^n / n!.
    """
    widths = [b - a for a, b in pairwise(vs)]
    secants = [(b - a) / h for (a, b), h in zip(pairwise(values), widths, strict=True)]
    slopes = [secants[0], *((a + b) / 2 for a, b in pairwise(secants)), secants[-1]]
    jumps = []
    before = [mp.zero] * 4
    for k, (h, secant) in enumerate(zip(widths, secants, strict=True)):
        second = (6 * secant - 4 * slopes[k] - 2 * slopes[k + 1]) / h
        third = 6 * (slopes[k] + slopes[k + 1] - 2 * secant) / h**2
        after = [values[k], slopes[k], second, third]
        jumps.append([a - b for a, b in zip(after, before, strict=True)])
        before = [values[k + 1], slopes[k + 1], second + h * third, third]
    return jumps
