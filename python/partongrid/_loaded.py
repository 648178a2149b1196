"""A set in memory, read as LHAPDF would read it."""

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, PathLike, floats, path, whole
from ._distributions import AtPoint, Distributions
from ._errors import setting_error
from ._progress import Progress, watcher

# Ctrl-C is seen between pieces of this many values, each of which takes under a second.
PIECE = 1 << 23


def load(set: PathLike, *, progress: Progress = False) -> "LoadedSet":
    """Reads all members of a set, which is named as on the command line. LHAPDF is not needed."""
    given = path("set", set)
    with watcher(progress) as watch:
        native, place = _native.load(given, watch)
    return LoadedSet(native, _Origin.of(given, place))


@dataclass(frozen=True)
class _Origin:
    """Where a set was read."""

    name: str
    """As on the command line, from any working directory."""
    place: Path | None
    stamp: tuple[int, int] | None

    @classmethod
    def of(cls, given: str, place: Path | None) -> "_Origin":
        if place is None:
            return cls(given, None, None)
        member = None if os.path.exists(given) else re.search(r"/\d+$", given)
        place = place.absolute()
        return cls(f"{place}{member.group() if member else ''}", place, _stamp(place))

    def unchanged(self) -> str:
        """The name, for a job that reads the files again."""
        if self.place is not None and _stamp(self.place) != self.stamp:
            raise setting_error(
                "set", f"{self.place} has changed since it was loaded; load it again"
            )
        return self.name


def _stamp(place: Path) -> tuple[int, int]:
    """The number of a set's files, and when the last of them was changed."""
    files = place.glob("*.*") if place.is_dir() else [place]
    of_set = [file for file in files if file == place or file.suffix in (".info", ".dat")]
    times = [file.stat().st_mtime_ns for file in of_set if file.exists()]
    return len(times), max(times, default=0)


class _Loaded(Distributions[AtPoint]):
    name: str
    """That of the set."""
    xMin: float
    xMax: float
    q2Min: float
    q2Max: float

    def __init__(self, native: _native.Loaded, origin: _Origin) -> None:
        self._native, self._origin, self.name = native, origin, native.name()
        self.xMin, self.xMax, q_min, q_max = native.ranges()
        self.q2Min, self.q2Max = q_min**2, q_max**2

    def flavors(self) -> list[int]:
        """The PDG codes of the columns, in ascending order. Any other code gives zero."""
        return self._native.codes()

    def _values(self, codes: list[int], x: Floats, q: Floats) -> list[Floats]:
        return [self._by_member(partial(self._native.xf, code), x, q) for code in codes]

    def _alphas(self, q: Floats) -> Floats:
        return self._by_member(self._native.alphas, q)

    def _by_member(self, function: Callable[..., Floats], *arrays: Floats) -> Floats:
        """Applies a function of flat arrays, which gives all points of one member after another."""
        flat, size = [array.ravel() for array in arrays], self._native.size()
        step = PIECE // size
        parts = (
            [array[start : start + step] for array in flat]
            for start in range(0, flat[0].size or 1, step)
        )
        pieces = [function(*part).reshape(size, part[0].size) for part in parts]
        values = pieces[0] if len(pieces) == 1 else np.concatenate(pieces, axis=1)
        return values.reshape(self._leading_shape + arrays[0].shape)


class LoadedMember(_Loaded[float]):
    """One member of a `LoadedSet`. Arguments broadcast as in NumPy, and numbers give a number."""

    memberID: int
    """Its number in the set."""

    def __init__(self, native: _native.Loaded, origin: _Origin, number: int) -> None:
        super().__init__(native.only(number), origin)
        self.memberID = number

    def __reduce__(self) -> tuple[object, ...]:
        return _member_again, (self._origin, self.memberID)

    def __repr__(self) -> str:
        return f"<member {self.memberID} of {self.name}>"


@dataclass(frozen=True)
class Uncertainty:
    """Values and their errors at 68 %, under the names of LHAPDF's `PDFUncertainty`."""

    central: Floats
    """The mean of the replicas, or the central member of a Hessian set."""
    errplus: Floats
    errminus: Floats
    """The size of the error downward. Like `errplus`, it includes members such as `+as`."""
    errsymm: Floats
    """The mean of `errplus` and `errminus`."""
    errsymm_pdf: Floats
    """The standard deviation without such members. A Hessian pair adds (F+ - F-) / 2 to it."""


class LoadedSet(_Loaded[Floats]):
    """All members of a set, which `load` gives. `pdfs[3]` is one of them.

    Results have the members on their first axis, and then the shape that the arguments broadcast
    to. Outside its grid a set is continued as LHAPDF does it. It can stand for its path.
    """

    def __init__(self, native: _native.Loaded, origin: _Origin) -> None:
        super().__init__(native, origin)
        self._leading_shape = (native.size(),)

    def uncertainty(self, values: ArrayLike) -> Uncertainty:
        """The errors of anything that has these `values` in the members, which are axis 0."""
        array = self._of_members("values", values)
        found = self._native.uncertainty(array.reshape(len(self), array[0].size))
        return Uncertainty(*found.reshape(-1, 5).T.reshape(5, *array.shape[1:]))

    def correlation(self, first: ArrayLike, second: ArrayLike) -> Floats:
        """LHAPDF's correlation, from values with the members on axis 0. The other axes broadcast."""
        both = self._of_members("first", first), self._of_members("second", second)
        try:
            a, b = np.broadcast_arrays(*(np.moveaxis(array, 0, -1) for array in both))
        except ValueError:
            problem = (
                f"the shapes {both[0].shape} and {both[1].shape} do not broadcast after axis 0"
            )
            raise setting_error("second", problem) from None
        found = self._native.correlation(a.reshape(-1, len(self)).T, b.reshape(-1, len(self)).T)
        return found.reshape(a.shape[:-1])[()]

    def _of_members(self, key: str, values: ArrayLike) -> Floats:
        array = floats(key, values)
        if array.shape[:1] != (len(self),):
            problem = f"axis 0 must be the {len(self)} members, but the shape is {array.shape}"
            raise setting_error(key, problem)
        return array

    def __len__(self) -> int:
        return self._leading_shape[0]

    def __getitem__(self, member: int) -> LoadedMember:
        number = whole("member", member, -len(self), len(self) - 1) % len(self)
        return LoadedMember(self._native, self._origin, number)

    def __iter__(self) -> Iterator[LoadedMember]:
        return map(self.__getitem__, range(len(self)))

    def __fspath__(self) -> str:
        return self._origin.unchanged()

    def __reduce__(self) -> tuple[object, ...]:
        return _set_again, (self._origin,)

    def __repr__(self) -> str:
        return f"<{self.name}: {len(self)} member{'s' * (len(self) > 1)}>"


def _set_again(origin: _Origin) -> LoadedSet:
    return load(origin.unchanged())


def _member_again(origin: _Origin, number: int) -> LoadedMember:
    if origin.place is None or origin.name != str(origin.place):
        return _set_again(origin)[number]
    member = load(f"{origin.unchanged()}/{number}")[0]
    member._origin, member.memberID = origin, number
    return member


def as_set(sources: list[object]) -> tuple[str, list[int] | None] | None:
    """The `input.set` and `input.members` that these inputs stand for, if they are of one loaded set."""
    if len(sources) == 1 and isinstance(sources[0], LoadedSet):
        return os.fspath(sources[0]), None
    members = [source for source in sources if isinstance(source, LoadedMember)]
    if len(members) < len(sources) or len({member._origin for member in members}) != 1:
        return None
    return members[0]._origin.unchanged(), [member.memberID for member in members]
