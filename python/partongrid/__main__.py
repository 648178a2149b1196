"""The `partongrid` command."""

import signal
import sys

from . import _native


def main() -> int:
    # Python would only look at Ctrl-C once the command is over.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["partongrid", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
