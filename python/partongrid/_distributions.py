"""LHAPDF's methods, for whatever has distributions and a coupling."""

from abc import ABC, abstractmethod
from typing import Any, Generic, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, broadcast, floats
from ._errors import setting_error
from ._flavours import as_codes, terms

AtPoint = TypeVar("AtPoint")
"""What one point gives: a number, or an array with one for each member."""


class Distributions(ABC, Generic[AtPoint]):
    _leading_shape: tuple[int, ...] = ()
    """The axes of a result before those of the arguments."""

    @abstractmethod
    def flavors(self) -> list[int]:
        """The PDG codes."""

    @abstractmethod
    def _values(self, codes: list[int], x: Floats, q: Floats) -> list[Floats]:
        """For each code, at points that are given as two arrays of one shape."""

    @abstractmethod
    def _alphas(self, q: Floats) -> Floats: ...

    @overload
    def xfxQ(self, pid: int | str, x: float, q: float, /) -> AtPoint: ...
    @overload
    def xfxQ(self, pid: ArrayLike, x: ArrayLike, q: ArrayLike, /) -> Floats: ...
    @overload
    def xfxQ(self, x: float, q: float, /) -> dict[int, AtPoint]: ...
    @overload
    def xfxQ(self, x: ArrayLike, q: ArrayLike, /) -> dict[int, Floats]: ...
    def xfxQ(self, *arguments: ArrayLike) -> Any:
        """x f for `(pid, x, q)`; for `(x, q)`, a dict by PDG code.

        `pid` is a PDG code, a name such as `ubar`, or one of the sums `uv`, `dv` and `singlet`.
        """
        if len(arguments) == 2:
            codes = self.flavors()
            each = self._values(codes, *broadcast(x=arguments[0], q=arguments[1]))
            return {code: values[()] for code, values in zip(codes, each, strict=True)}
        if len(arguments) != 3:
            raise TypeError("give (pid, x, q) or (x, q)")
        pid = as_codes("pid", arguments[0], with_sums=True)
        shape = broadcast(pid=pid, x=arguments[1], q=arguments[2])[0].shape
        # Each flavour is evaluated once, and only where x or Q varies.
        x, q = broadcast(x=arguments[1], q=arguments[2])
        aligned = (1,) * (len(shape) - x.ndim) + x.shape
        # Not `np.unique`, whose first call imports for longer than a whole set takes to evaluate.
        numbers = sorted(set(pid.ravel().tolist()))
        sums = {number: terms("pid", number, self.flavors()) for number in numbers}
        codes = sorted({code for factors in sums.values() for code in factors})
        each = self._values(codes, x.reshape(aligned), q.reshape(aligned)) if codes else []
        by_code = dict(zip(codes, each, strict=True))
        if len(sums) == len(codes) == 1 and shape == aligned and pid.item(0) == codes[0]:
            return each[0][()]
        values = np.zeros(self._leading_shape + shape)
        for number, factors in sums.items():
            total = sum(factor * by_code[code] for code, factor in factors.items())
            np.copyto(values, total, where=pid == number)
        return values[()]

    @overload
    def xfxQ2(self, pid: int | str, x: float, q2: float, /) -> AtPoint: ...
    @overload
    def xfxQ2(self, pid: ArrayLike, x: ArrayLike, q2: ArrayLike, /) -> Floats: ...
    @overload
    def xfxQ2(self, x: float, q2: float, /) -> dict[int, AtPoint]: ...
    @overload
    def xfxQ2(self, x: ArrayLike, q2: ArrayLike, /) -> dict[int, Floats]: ...
    def xfxQ2(self, *arguments: ArrayLike) -> Any:
        """As `xfxQ`, with Q² in GeV²."""
        return self.xfxQ(*arguments[:-1], *map(_root, arguments[-1:]))

    @overload
    def alphasQ(self, q: float) -> AtPoint: ...
    @overload
    def alphasQ(self, q: ArrayLike) -> Floats: ...
    def alphasQ(self, q: ArrayLike) -> Any:
        """alpha_s at the renormalisation scale `q`."""
        return self._alphas(floats("q", q))[()]

    @overload
    def alphasQ2(self, q2: float) -> AtPoint: ...
    @overload
    def alphasQ2(self, q2: ArrayLike) -> Floats: ...
    def alphasQ2(self, q2: ArrayLike) -> Any:
        """As `alphasQ`, with Q² in GeV²."""
        return self.alphasQ(_root(q2))


def _root(q2: ArrayLike) -> Floats:
    squares = floats("q2", q2)
    if (squares < 0).any():
        raise setting_error("q2", "Q^2 cannot be negative; give it in GeV^2")
    return np.sqrt(squares)
