"""Installs packages from conda-forge through py-rattler, where there is no conda tool.

Usage: conda_forge.py PREFIX SPEC... [--no-deps SPEC]
"""

import argparse
import asyncio
import os

from rattler import Gateway, Platform, VirtualPackage, install, solve

CHANNELS = ["conda-forge"]


async def create(prefix: str, specs: list[str], alone: str | None) -> None:
    gateway = Gateway()
    records = await solve(
        CHANNELS, specs, gateway=gateway, virtual_packages=VirtualPackage.detect()
    )
    if alone:
        platforms = [Platform.current(), Platform("noarch")]
        found = await gateway.query(CHANNELS, platforms, [alone], recursive=False)
        builds = [record for platform in found for record in platform]
        if not builds:
            raise SystemExit(f"conda-forge has no {alone} for this system")
        records.append(max(builds, key=lambda record: record.build_number))
    await install(records, prefix, show_progress=False)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prefix")
    parser.add_argument("specs", nargs="+")
    parser.add_argument("--no-deps", help="one more package, without what it depends on")
    arguments = parser.parse_args()
    asyncio.run(create(arguments.prefix, arguments.specs, arguments.no_deps))
    # py-rattler's threads are still alive, and can crash an interpreter that is shutting down.
    os._exit(0)
