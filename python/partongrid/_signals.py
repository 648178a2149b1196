"""SIGTERM, with which a batch system ends a job."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from . import _native


@contextmanager
def tidy_on_sigterm() -> Iterator[None]:
    """Removes drafts and unpacked archives before SIGTERM ends the process.

    A program that handles or ignores the signal itself keeps doing so.
    """
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGTERM) is not signal.SIG_DFL:
        yield
        return

    def handle(number: int, _: object) -> None:
        _native.die_of(number)

    signal.signal(signal.SIGTERM, handle)
    try:
        yield
    finally:
        if signal.getsignal(signal.SIGTERM) is handle:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
