"""Showing how far long work has come."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

Watcher: TypeAlias = Callable[[str, int, int], object]
"""Gets the stage, the members done and the members in all."""
Progress: TypeAlias = Watcher | bool | None

SECONDS_BETWEEN_LINES = 0.2


@contextmanager
def watcher(progress: Progress) -> Iterator[Watcher]:
    if callable(progress):
        yield progress
        return
    if progress is None:
        progress = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    latest, width = time.monotonic(), 0

    def show(stage: str, done: int, total: int) -> None:
        nonlocal latest, width
        if progress and time.monotonic() - latest > SECONDS_BETWEEN_LINES:
            line = f"{stage}: {done}/{total} members".ljust(width)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            latest, width = time.monotonic(), len(line)

    try:
        yield show
    finally:
        if width:
            print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)
