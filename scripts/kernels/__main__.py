"""Write src/qcd/data: fits of the kernels that no Rust crate has.

It also checks all tables against known moments, and writes those to tests/data/kernels.

Usage, from the root of the repository: python -m scripts.kernels [TABLE ...]

It needs scripts/reference/requirements.txt.
"""

import argparse
import sys

from . import moments, polarised, structure, timelike, unpolarised
from .table import ROOT, miss

SOURCES = (
    unpolarised.TABLES,
    polarised.TABLES,
    timelike.TABLES,
    structure.TABLES,
)
TABLES = {table.name: table for tables in SOURCES for table in tables}
MOMENTS = ROOT / "tests" / "data" / "kernels" / "moments.csv"


def write_moments() -> None:
    """Write the known moments, unless a table misses one."""
    known = [moment for table in TABLES.values() for moment in table.moments()]
    if missed := [f"{m} is missed by {miss(m):.1e}" for m in known if not miss(m) <= m.tolerance]:
        sys.exit("\n".join(missed))
    MOMENTS.parent.mkdir(parents=True, exist_ok=True)
    MOMENTS.write_text("\n".join([*moments.lines(known), ""]), encoding="utf-8")


def main() -> None:
    """Write the tables named on the command line, or all."""
    parser = argparse.ArgumentParser(description="Write src/qcd/data.")
    parser.add_argument("names", nargs="*", metavar="TABLE", help=", ".join(TABLES))
    names = parser.parse_args().names or list(TABLES)
    if unknown := [name for name in names if name not in TABLES]:
        parser.error(f"unknown table: {', '.join(unknown)}")
    for name in names:
        print(f"{name}: {TABLES[name].write()}", flush=True)
    write_moments()


if __name__ == "__main__":
    main()
