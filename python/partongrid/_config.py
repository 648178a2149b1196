"""From a path or a dict to a checked config."""

import json
import os
import warnings
from collections.abc import Mapping
from typing import Any, TypeAlias

from . import _native
from ._errors import ConfigWarning, setting_error
from ._inputs import Inputs, build

PathLike: TypeAlias = str | os.PathLike[str]
Config: TypeAlias = PathLike | Mapping[str, Any]


def resolve(config: Config, inputs: Inputs | None, *, needs_name: bool) -> _native.Config:
    """Call this straight from a public function, so that warnings point at the user's line."""
    if isinstance(config, Mapping):
        name = {"name": None if needs_name else "unnamed"}
        try:
            keys = json.dumps({**name, **config}, default=_plain, allow_nan=False)
        except (TypeError, ValueError) as error:
            problem = f"it may hold only text, finite numbers, lists and dicts ({error})"
            raise setting_error("config", problem) from None
        builder = _native.Builder.from_dict(json.loads(keys))
    else:
        builder = _native.Builder.load(path("config", config))
    resolved = builder.build(None) if inputs is None else build(builder, inputs)
    for warning in warnings_of(resolved):
        warnings.warn(warning, ConfigWarning, stacklevel=3)
    return resolved


def warnings_of(config: _native.Config) -> list[str]:
    return [note.removeprefix("warning: ") for is_warning, note in config.notes() if is_warning]


def notes(config: _native.Config) -> tuple[str, ...]:
    return tuple(note for _, note in config.notes())


def path(key: str, value: object) -> str:
    if not isinstance(value, str | os.PathLike):
        raise setting_error(key, f"give a path, not {type(value).__name__}")
    return os.path.expanduser(os.fsdecode(value))


def _plain(value: Any) -> object:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    remedy = "; pass that as input=" if callable(value) or hasattr(value, "xfxQ2") else ""
    raise TypeError(f"found {type(value).__name__}{remedy}")
