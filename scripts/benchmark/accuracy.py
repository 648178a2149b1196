"""The error of either program against one reference that is neither."""

import csv
from collections.abc import Callable
from pathlib import Path


def points(reference: Path) -> dict[tuple[float, float], list[float]]:
    """By x and Q, the values from antitop to top."""
    lines = (line for line in reference.read_text().splitlines() if not line.startswith("#"))
    rows = [list(map(float, row)) for row in list(csv.reader(lines))[1:]]
    return {(row[0], row[1]): row[3:] for row in rows}


def worst_error(reference: Path, values: Callable[[float, float], list[float]]) -> float:
    """In the pointwise measure."""
    return max(
        abs(found - expected) / max(abs(expected), 1e-3 * max(map(abs, truth)))
        for point, truth in points(reference).items()
        for found, expected in zip(values(*point), truth, strict=True)
    )
