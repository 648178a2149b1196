"""Showing how far long work has come."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

from ._signals import tidy_on_sigterm

Watcher: TypeAlias = Callable[[str, int, int], object]
"""Gets the stage, the members done and the members in all."""
Progress: TypeAlias = Watcher | bool | None

SECONDS_BETWEEN_LINES = 0.2


@dataclass(frozen=True)
class Listener:
    """What the library reports to while it works."""

    progress: Watcher
    is_quiet: bool

    def notice(self, text: str) -> None:
        if not self.is_quiet:
            print(f"\rnote: {text}" if _is_live() else f"note: {text}", file=sys.stderr, flush=True)


@contextmanager
def watcher(progress: Progress) -> Iterator[Listener]:
    with tidy_on_sigterm(), _display(progress) as show:
        yield Listener(show, is_quiet=progress is False)


def _is_live() -> bool:
    """Whether a line can be written over."""
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


@contextmanager
def _display(progress: Progress) -> Iterator[Watcher]:
    if callable(progress):
        yield progress
        return
    if progress is None:
        progress = _is_live()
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
