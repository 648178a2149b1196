"""From a path or a dict to a checked config."""

import io
import json
import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from . import _native
from ._arrays import PathLike, path
from ._errors import ConfigWarning, setting_error
from ._inputs import Inputs, Prepared, build, listed, prepare
from ._signals import tidy_on_sigterm

Config: TypeAlias = PathLike | Mapping[str, Any]

MAX_BYTES = 16 << 20


@dataclass
class Recipe:
    """All that a config was built from, which can be pickled."""

    keys: dict[str, Any] | str = ""
    """The keys themselves, or the absolute path of their file."""
    inputs: Prepared | None = None

    def build(self) -> _native.Config:
        with tidy_on_sigterm():
            builder = _builder(self.keys)
            return builder.build(None) if self.inputs is None else build(builder, self.inputs, [])


def resolve(
    config: Config, inputs: Inputs | None, *, needs_name: bool, recipe: Recipe | None = None
) -> _native.Config:
    """Call this straight from a public function, so that warnings point at the user's line.

    A `recipe` is filled in.
    """
    keys = _keys(config, needs_name) if isinstance(config, Mapping) else path("config", config)
    builder, prepared = _builder(keys), None
    with tidy_on_sigterm():
        if inputs is None:
            resolved = builder.build(None)
        else:
            sources = listed(inputs)
            prepared = prepare(sources, builder.input_q(), is_taped=recipe is not None)
            resolved = build(builder, prepared, sources)
    if recipe is not None:
        recipe.keys = os.path.abspath(keys) if isinstance(keys, str) else keys
        recipe.inputs = prepared
    for warning in warnings_of(resolved):
        warnings.warn(warning, ConfigWarning, stacklevel=3)
    return resolved


def resolve_theory(theory: Mapping[str, Any], q: float, nf: int | None) -> _native.Config:
    """As `resolve`, for a theory and an input of which only the scale is known."""
    keys = _keys({"theory": theory, "input": {"nf": nf}}, needs_name=False)
    resolved = _builder(keys).build([_native.Input.none(q)])
    for warning in warnings_of(resolved):
        warnings.warn(warning, ConfigWarning, stacklevel=3)
    return resolved


def _builder(keys: dict[str, Any] | str) -> _native.Builder:
    return _native.Builder.load(keys) if isinstance(keys, str) else _native.Builder.from_dict(keys)


def _keys(config: Mapping[str, Any], needs_name: bool) -> dict[str, Any]:
    """A copy with only plain values."""
    try:
        text = _as_json({"name": None if needs_name else "unnamed", **config})
    except OverflowError:
        problem = f"written out, it is past the limit of {MAX_BYTES >> 20} MiB"
        raise setting_error("config", problem) from None
    except (TypeError, ValueError) as error:
        problem = f"it may hold only text, finite numbers, lists and dicts ({error})"
        raise setting_error("config", problem) from None
    return dict(json.loads(text))


def warnings_of(config: _native.Config) -> list[str]:
    return [note.removeprefix("warning: ") for is_warning, note in config.notes() if is_warning]


def notes(config: _native.Config) -> tuple[str, ...]:
    return tuple(note for _, note in config.notes())


def _as_json(keys: dict[str, Any]) -> str:
    """A dict may hold one list many times over, as after YAML's aliases, so this counts as it goes."""
    text = io.StringIO()
    for part in json.JSONEncoder(default=_plain, allow_nan=False).iterencode(keys):
        text.write(part)
        if text.tell() > MAX_BYTES:
            raise OverflowError
    return text.getvalue()


def _plain(value: Any) -> object:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        if len(value) > MAX_BYTES:
            raise OverflowError
        return list(value)
    if np.ma.is_masked(value):
        raise TypeError("found a masked value")
    if hasattr(value, "tolist"):
        return value.tolist()
    remedy = "; pass that as input=" if callable(value) or hasattr(value, "xfxQ2") else ""
    raise TypeError(f"found {type(value).__name__}{remedy}")
