"""A file of fitted kernels."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TypeAlias

import numpy as np

from .basis import Fit, Term
from .fitting import cancellation
from .moments import Moment

ROOT = Path(__file__).resolve().parents[2]
DIRECTORY = ROOT / "src" / "qcd" / "data"
# Fits reach 1e-9, except that libome's three-loop A_Qg has a step of 2e-7 at x = 1/32.
TOLERANCE = 1e-7

NFS = (3, 4, 5, 6)
# The kernels with terms at x = 1.
DIAGONAL = ("plus", "minus", "valence", "gg")

# Name, nf, index, and the fit unless the kernel is zero.
Row: TypeAlias = tuple[str, int, int, Fit | None]


def spell(value: float) -> str:
    """Give the shortest text that reads back as the value."""
    return repr(value).removesuffix(".0") if value else "0"


@dataclass(frozen=True)
class Table:
    """The name of a file, the comment that describes and credits it, its rows and checks."""

    name: str
    comment: str
    rows: Callable[[], Iterator[Row]]
    moments: Callable[[], Iterable[Moment]] = tuple

    def write(self) -> str:
        """Fit the rows and write the file. Give a line on the quality of the fits."""
        fits = {(name, nf, index): fit for name, nf, index, fit in self.rows() if fit}
        if failed := {key: f.residual for key, f in fits.items() if not f.residual < TOLERANCE}:
            raise ArithmeticError(f"{self.name}: residuals above {TOLERANCE}: {failed}")
        used = {term for fit in fits.values() for term, c in fit.coefficients.items() if c}
        terms = sorted(used, key=lambda term: (term.p, term.j, term.m))
        quality = (
            f"Worst residual {max(fit.residual for fit in fits.values()):.1e}; "
            f"terms cancel by at most {max(map(cancellation, fits.values())):.0e}."
        )
        comments = [
            "Written by scripts/kernels, whose basis.py defines the columns.",
            *self.comment.splitlines(),
            quality,
        ]
        lines = [f"# {line}" for line in comments]
        lines.append(",".join(["name,nf,index,residual,delta,plus", *map(str, terms)]))
        for key, fit in fits.items():
            numbers = [fit.delta, fit.plus, *(fit.coefficients.get(term, 0.0) for term in terms)]
            lines.append(",".join([*map(str, key), f"{fit.residual:.1e}", *map(spell, numbers)]))
        DIRECTORY.mkdir(parents=True, exist_ok=True)
        (DIRECTORY / f"{self.name}.csv").write_text("\n".join([*lines, ""]), encoding="utf-8")
        return quality


@cache
def read(name: str) -> dict[tuple[str, int, int], Fit]:
    """Read a written table."""
    text = (DIRECTORY / f"{name}.csv").read_text(encoding="utf-8")
    header, *rows = (line.split(",") for line in text.splitlines() if not line.startswith("#"))
    terms = [Term(int(m), int(j), float(p)) for m, j, p in (c.split(":") for c in header[6:])]
    fits = {}
    for kernel, nf, index, *cells in rows:
        residual, delta, plus, *values = map(float, cells)
        coefficients = {term: c for term, c in zip(terms, values, strict=True) if c}
        fits[kernel, int(nf), int(index)] = Fit(delta, plus, coefficients, residual)
    return fits


def miss(moment: Moment) -> float:
    """Give the distance of a written table from a moment."""
    fit = read(moment.file)[moment.name, moment.nf, moment.label]
    return float(abs(fit.transform(np.array([moment.n - 1], dtype=complex))[0] - moment.value))
