"""From what people pass to paths and arrays of real numbers."""

import os
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import setting_error

Floats = NDArray[np.float64]
PathLike: TypeAlias = str | os.PathLike[str]

# Ctrl-C is seen between pieces, so each takes about a second at most.
PIECE = 1 << 20


def path(key: str, value: object) -> str:
    if not isinstance(value, str | os.PathLike):
        raise setting_error(key, f"give a path, not {type(value).__name__}")
    return os.path.expanduser(os.fsdecode(value))


def floats(key: str, values: object) -> Floats:
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise setting_error(key, f"this is not an array of numbers ({error})") from None
    if array.dtype.kind not in "fiu":
        raise setting_error(key, f"give real numbers, not {type(values).__name__} of {array.dtype}")
    return array.astype(np.float64, copy=False)


def unmasked(key: str, values: object) -> Floats:
    """As `floats`, for data, where the numbers under a mask must not be used."""
    if np.ma.is_masked(values):
        problem = (
            "some values are masked; remove them with their x, or say what they are with filled()"
        )
        raise setting_error(key, problem)
    return floats(key, values)


def vector(key: str, values: object) -> list[float]:
    array = floats(key, values)
    if array.ndim != 1:
        raise setting_error(key, f"give a list of numbers, not the shape {array.shape}")
    return [float(value) for value in array]


def number(key: str, value: object) -> float:
    array = floats(key, value)
    if array.ndim != 0:
        raise setting_error(key, f"give one number, not the shape {array.shape}")
    return float(array)


def whole(key: str, value: object, lowest: int, highest: int) -> int:
    found = number(key, value)
    if not (found.is_integer() and lowest <= found <= highest):
        raise setting_error(key, f"{found:g} is not a whole number from {lowest} to {highest}")
    return int(found)


def broadcast(**named: ArrayLike) -> list[Floats]:
    arrays = {key: floats(key, values) for key, values in named.items()}
    try:
        return list(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{key} {array.shape}" for key, array in arrays.items())
        problem = f"the shapes do not broadcast: {shapes}; for all pairs, index one with [:, None]"
        raise setting_error(list(arrays)[-1], problem) from None


def evaluate(
    function: Callable[..., Floats], count: int, *arrays: Floats, piece: int = PIECE
) -> Floats:
    """Applies a function of flat arrays that gives `count` values a point. They become axis 0."""
    flat = [array.ravel() for array in arrays]
    starts = range(0, max(flat[0].size, 1), piece)
    pieces = [function(*(array[start : start + piece] for array in flat)) for start in starts]
    values = pieces[0] if len(pieces) == 1 else np.concatenate(pieces)
    return values.reshape(-1, count).T.reshape(count, *arrays[0].shape)
