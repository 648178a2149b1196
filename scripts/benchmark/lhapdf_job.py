"""What a set costs a generator: LHAPDF loads all its members, in a process of its own.

Prints the seconds and the megabytes as JSON, without those of Python's start.
"""

import json
import sys
import time
from pathlib import Path

import lhapdf


def resident_megabytes() -> float:
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("VmRSS:")) * 1024 / 1e6


def main() -> None:
    directory = Path(sys.argv[1])
    lhapdf.setVerbosity(0)
    lhapdf.pathsPrepend(str(directory.parent))
    before, start = resident_megabytes(), time.perf_counter()
    members = lhapdf.mkPDFs(directory.name)
    seconds, megabytes = time.perf_counter() - start, resident_megabytes() - before
    print(json.dumps({"members": len(members), "seconds": seconds, "megabytes": megabytes}))


if __name__ == "__main__":
    main()
