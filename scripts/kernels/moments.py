"""Moments that are known apart from the fits, for the Rust tests."""

from collections.abc import Iterable
from typing import NamedTuple


class Moment(NamedTuple):
    """The value of a row of a table at N = s + 1, within an absolute tolerance."""

    file: str
    name: str
    nf: int
    # The "index" of the table; a tuple has a method of that name.
    label: int
    n: complex
    value: complex
    tolerance: float
    source: str


def lines(moments: Iterable[Moment]) -> list[str]:
    """Give the lines of moments.csv."""
    rows = [
        "# Written by scripts/kernels. N = n + i n_imag, and tolerances are absolute.",
        "file,name,nf,index,n,value,tolerance,source,n_imag,value_imag",
    ]
    for m in moments:
        rows.append(
            f"{m.file},{m.name},{m.nf},{m.label},{m.n.real:g},{m.value.real:.13g},"
            f"{m.tolerance:.1e},{m.source},{m.n.imag:g},{m.value.imag:.13g}"
        )
    return rows
