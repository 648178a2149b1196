from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

from ._progress import Listener

__all__ = [
    "VERSION",
    "Builder",
    "Config",
    "Evolution",
    "Input",
    "Inspection",
    "Report",
    "compare",
    "die_of",
    "generate",
    "inspect",
    "install",
    "kernels",
    "main",
    "validate",
]

_Floats: TypeAlias = NDArray[np.float64]

VERSION: str

@final
class Input:
    @staticmethod
    def codes() -> list[int]: ...
    @staticmethod
    def from_function(q: float, min_x: float, function: Callable[[_Floats], _Floats]) -> Input: ...
    @staticmethod
    def from_columns(q: float, columns: Sequence[tuple[str, Sequence[float]]]) -> Input: ...

@final
class Builder:
    @staticmethod
    def load(path: str) -> Builder: ...
    @staticmethod
    def from_dict(keys: dict[str, Any]) -> Builder: ...
    def warn(self, warning: str) -> Builder: ...
    def input_q(self) -> float | None: ...
    def build(self, inputs: Sequence[Input] | None) -> Config: ...

@final
class Config:
    def notes(self) -> list[tuple[bool, str]]: ...
    def members(self) -> int: ...
    def evolution(self, member: int) -> Evolution: ...

@final
class Evolution:
    def codes(self) -> list[int]: ...
    def min_x(self, q: float) -> float: ...
    def fragmentation_thresholds(self) -> list[float]: ...
    def scattered(self, codes: Sequence[int], x: _Floats, q: _Floats) -> _Floats: ...
    def alphas(self, q: _Floats) -> _Floats: ...
    def operator(self, x_in: Sequence[float], x_out: Sequence[float], q: float) -> _Floats: ...

@final
class Report:
    def text(self) -> str: ...
    def json(self) -> str: ...
    def junit(self) -> str: ...
    def html(self) -> str: ...

@final
class Inspection:
    def text(self) -> str: ...
    def json(self) -> str: ...
    def html(self) -> str: ...

def kernels(nf: int, v: _Floats, tau: _Floats) -> _Floats: ...
def generate(
    config: Config,
    directory: str,
    force: bool,
    check: bool,
    allowed: Sequence[str] | None,
    watcher: Listener,
) -> dict[str, Any]: ...
def validate(
    set: str,
    config: Config | None,
    reference: str | None,
    allowed: Sequence[str] | None,
    watcher: Listener,
) -> Report: ...
def compare(
    sets: Sequence[str],
    tolerance: float,
    measure: str,
    windows: Sequence[tuple[float | None, float | None]],
    flavours: Sequence[int],
    verdict: bool,
    watcher: Listener,
) -> Report: ...
def inspect(set: str) -> Inspection: ...
def install(
    set: str, to: str | None, name: str | None, force: bool, watcher: Listener
) -> tuple[Path, int | None, list[str]]: ...
def die_of(signal: int) -> None: ...
def main(arguments: Sequence[str]) -> int: ...
