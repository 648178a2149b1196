"""The solution at any point, without a mesh."""

from functools import partial
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, broadcast, evaluate, floats, whole
from ._config import Config, notes, resolve
from ._errors import setting_error
from ._flavours import as_codes, whole_codes
from ._inputs import Inputs
from ._operators import HasOperators


class Evolution(HasOperators):
    """One member's exact solution, under the names of LHAPDF's methods.

    Arguments broadcast as in NumPy, and numbers give a number. Nothing is extrapolated: a point
    that cannot be evolved to raises `SettingError`. On a threshold, values are those above it.
    """

    notes: tuple[str, ...]
    """What was taken from the input set or fixed by sum rules, and any warnings."""

    def __init__(self, config: Config, *, input: Inputs | None = None, member: int = 0) -> None:
        """`input` replaces the config's formulas; see `generate` for its forms."""
        resolved = resolve(config, input, needs_name=False)
        self.notes = notes(resolved)
        self._solution = resolved.evolution(whole("member", member, 0, resolved.members() - 1))

    @overload
    def xfxQ(self, pid: ArrayLike, x: ArrayLike, q: ArrayLike, /) -> Floats: ...
    @overload
    def xfxQ(self, x: ArrayLike, q: ArrayLike, /) -> dict[int, Floats]: ...
    def xfxQ(self, *arguments: ArrayLike) -> Any:
        """x f for `(pid, x, q)`, with a PDG code or a name; for `(x, q)`, a dict by PDG code."""
        if len(arguments) == 2:
            return dict(zip(self.flavors(), self._values(self.flavors(), *arguments), strict=True))
        if len(arguments) != 3:
            raise TypeError("give (pid, x, q) or (x, q)")
        pid, x, q = as_codes("pid", arguments[0]), *arguments[1:]
        pids = broadcast(pid=pid, x=x, q=q)[0]
        codes = whole_codes("pid", np.unique(pid))
        values = np.zeros(pids.shape)
        for code, own in zip(codes, self._values(codes, x, q) if codes else [], strict=True):
            np.copyto(values, own, where=pids == code)
        return values[()]

    @overload
    def xfxQ2(self, pid: ArrayLike, x: ArrayLike, q2: ArrayLike, /) -> Floats: ...
    @overload
    def xfxQ2(self, x: ArrayLike, q2: ArrayLike, /) -> dict[int, Floats]: ...
    def xfxQ2(self, *arguments: ArrayLike) -> Any:
        """As `xfxQ`, with Q² in GeV²."""
        return self.xfxQ(*arguments[:-1], *map(_root, arguments[-1:]))

    def alphasQ(self, q: ArrayLike) -> Floats:
        """alpha_s at the renormalisation scale `q`."""
        return evaluate(self._solution.alphas, 1, floats("q", q))[0]  # type: ignore[no-any-return]

    def alphasQ2(self, q2: ArrayLike) -> Floats:
        """As `alphasQ`, with Q² in GeV²."""
        return self.alphasQ(_root(q2))

    def _values(self, codes: list[int], x: ArrayLike, q: ArrayLike) -> Floats:
        return evaluate(partial(self._solution.scattered, codes), len(codes), *broadcast(x=x, q=q))


def _root(q2: ArrayLike) -> Floats:
    squares = floats("q2", q2)
    if (squares < 0).any():
        raise setting_error("q2", "Q^2 cannot be negative; give it in GeV^2")
    return np.sqrt(squares)


class Kernels(NamedTuple):
    """With `*` the convolution over [0, v], Fs the singlet and G the gluon:

    Fs = ff * Fs0 + fg * G0,    G = gg * G0 + gf * Fs0,    Fns = ns * Fns0
    """

    ff: Floats
    fg: Floats
    gf: Floats
    gg: Floats
    ns: Floats


def kernels(nf: int, v: ArrayLike, tau: ArrayLike) -> Kernels:
    """The five LO kernels K(v, tau) of Block, Durand, Ha and McKay, for `nf` flavours.

    v = ln(1/x) is from 1e-12 to 32, and tau, the integral of alpha_s / (4 pi) over ln Q², from -0.3
    to 0.6. Each kernel is good to about 1e-11 of the largest of the five.
    """
    at = partial(_native.kernels, whole("nf", nf, 3, 6))
    return Kernels(*evaluate(at, 5, *broadcast(v=v, tau=tau), piece=10_000))
