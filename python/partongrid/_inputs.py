"""Inputs that live in Python: functions, arrays and loaded members."""

import contextlib
import inspect
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Floats, unmasked
from ._errors import Error, SettingError, setting_error
from ._flavours import CODES, NAMES, code_of
from ._loaded import LoadedMember, LoadedSet, as_set

MZ = 91.1876
MIN_X = 1e-12
MAX_X_BELOW_ONE = 1 - 1e-8

Columns: TypeAlias = Mapping[Any, ArrayLike] | NDArray[np.void]
"""x f by flavour, which is a PDG code or a name such as `ubar`: a dict or a record array."""


@runtime_checkable
class Member(Protocol):
    """A member that LHAPDF or NeoPDF has loaded, or an `Evolution`."""

    def xfxQ2(self, pid: int, x: float, q2: float, /) -> Any: ...


Input: TypeAlias = Callable[..., Columns] | Columns | Member
Inputs: TypeAlias = Input | Iterable[Input]


@dataclass(frozen=True)
class _Sampled:
    """An input that the library asks for its values: a row for each x, in the order of `CODES`."""

    q: float
    min_x: float
    values: Callable[..., Floats]
    is_function: bool = False
    """Whether it is the user's own, to which the config's parameters may be passed."""


@dataclass(frozen=True)
class _Table:
    q: float
    columns: list[tuple[str, list[float]]]


@dataclass(frozen=True)
class _OfSet:
    """What `input.set` and `input.members` would say."""

    name: str
    members: list[int] | None


Prepared: TypeAlias = list[_Sampled | _Table] | _OfSet
"""The inputs, in forms that the library takes."""


class _Tape:
    """A function that remembers its results. Pickled, it keeps those and loses the function."""

    def __init__(self, function: Callable[..., Floats]) -> None:
        self._function: Callable[..., Floats] | None = function
        self._results: dict[object, Floats] = {}

    def __call__(self, xs: Floats, /, **parameters: float) -> Floats:
        key = xs.tobytes(), *parameters.items()
        if key not in self._results:
            if self._function is None:
                raise Error("this was pickled with another config, version or kind of processor")
            self._results[key] = self._function(xs, **parameters)
        return self._results[key]

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_function": None}


def listed(inputs: Inputs) -> list[Any]:
    """One for each member, but a loaded set stays whole."""
    if isinstance(inputs, Iterable) and not (isinstance(inputs, str | bytes) or _is_single(inputs)):
        return list(inputs)
    return [inputs]


def prepare(sources: list[Any], q: float | None, *, is_taped: bool) -> Prepared:
    """`q` is the config's `input.q`. With `is_taped`, the result can be pickled once it was built."""
    if of_set := as_set(sources):
        return _OfSet(*of_set)
    prepared = []
    for member, source in enumerate(sources):
        with _in_member(member):
            converted = _convert(source, q)
        if is_taped and isinstance(converted, _Sampled):
            converted = replace(converted, values=_Tape(converted.values))
        prepared.append(converted)
    return prepared


def build(builder: _native.Builder, prepared: Prepared, sources: list[Any]) -> _native.Config:
    """The builder's config, with a member for each input. `sources` are those as they were given."""
    if isinstance(prepared, _OfSet):
        return builder.input_set(prepared.name, prepared.members).build(None)
    if warning := _own_theories(sources):
        builder = builder.warn(warning)
    functions = [input for input in prepared if isinstance(input, _Sampled) and input.is_function]
    if functions and len(functions) == len(prepared):

        def call(member: int, xs: Floats, parameters: list[tuple[str, float]]) -> Floats:
            with _in_member(member):
                return functions[member].values(xs, **dict(parameters))

        return builder.input_functions(len(functions), call).build(None)
    inputs = []
    for member, input in enumerate(prepared):
        with _in_member(member):
            if isinstance(input, _Table):
                inputs.append(_native.Input.from_columns(input.q, input.columns))
            else:
                inputs.append(_native.Input.from_function(input.q, input.min_x, input.values))
    config = builder.build(inputs)
    if members := [source for source in sources if isinstance(source, Member)]:
        lowest = min(_scale(member, builder.input_q()) for member in members)
        _check_thresholds(config.evolution(0).fragmentation_thresholds(), lowest)
    return config


@contextlib.contextmanager
def _in_member(member: int) -> Iterator[None]:
    try:
        yield
    except SettingError as error:
        if member > 0:
            error.args = (str(error).replace(": ", f": in member {member}, ", 1),)
        raise


def _own_theories(sources: list[Any]) -> str | None:
    """A warning of loaded members that differ in their alpha_s or masses, which the config overrides."""
    theories = {
        index: _theory(source)
        for index, source in enumerate(sources)
        if hasattr(source, "alphasQ2")
    }
    first = next(iter(theories.values()), {})
    differences = [
        (index, f"{name} = {value:.5g} and not {first[name]:.5g}")
        for index, theory in theories.items()
        for name, value in theory.items()
        if name in first and not math.isclose(value, first[name], rel_tol=1e-4)
    ]
    if not differences:
        return None
    members = ", ".join(map(str, dict.fromkeys(index for index, _ in differences)))
    return (
        f"some inputs have an alpha_s or a mass of their own (members {members}; the first has "
        f"{differences[0][1]}), but all are evolved with the config's; name their set in "
        "input.set, where each member keeps its own"
    )


def _theory(member: Any) -> dict[str, float]:
    """Those of its numbers that `+as`, `+mc` and `+mb` members vary."""
    theory = {}
    # A library raises its own kind of error for a key that a set lacks.
    with contextlib.suppress(Exception):
        theory["alpha_s(MZ)"] = float(member.alphasQ2(MZ**2))
        for code, quark in (4, "charm"), (5, "bottom"), (6, "top"):
            theory[f"{quark} mass"] = float(member.quarkMass(code))
    return theory


def _check_thresholds(thresholds: list[float], q: float) -> None:
    if q < max(thresholds, default=0):
        raise setting_error(
            "input",
            f"a fragmentation set's heavy quarks start at their thresholds, and a member read at "
            f"{q:g} GeV lacks them; name the set in input.set, or raise input.q to {max(thresholds):g}",
        )


def _is_single(source: object) -> bool:
    return callable(source) or isinstance(source, Member) or _by_name(source) is not None


def _by_name(source: Any) -> dict[Any, Any] | None:
    """The columns of a dict, a data frame or a record array."""
    if fields := getattr(getattr(source, "dtype", None), "names", None):
        return {field: source[field] for field in fields}
    return dict(source) if hasattr(source, "keys") else None


def _convert(source: Any, q: float | None) -> _Sampled | _Table:
    if isinstance(source, LoadedSet):
        raise setting_error("input", "give a loaded set by itself, or list its members, as [*pdfs]")
    if hasattr(source, "mkPDFs") and not isinstance(source, Member):
        raise setting_error(
            "input", "give the set's mkPDFs(), or its name in the config's input.set"
        )
    if not _is_single(source):
        raise setting_error(
            "input",
            "give a function of x, a dict of arrays, a member loaded by LHAPDF or NeoPDF, or a "
            f"list of those, not {type(source).__name__}; a set's name goes in the config's input.set",
        )
    is_evolution = hasattr(source, "operator")
    if isinstance(source, Member) and not is_evolution:
        return _from_member(source, _scale(source, q))
    if q is None:
        raise setting_error("input.q", "add the scale of the input, in GeV")
    if is_evolution:
        return _from_evolution(source, q)
    if callable(source):
        return replace(_from_function(source, q, MIN_X), is_function=True)
    return _from_arrays(_by_name(source) or {}, q)


def _from_arrays(columns: dict[Any, Any], q: float) -> _Table:
    """The library reads the names, as it does those of a table's columns."""
    arrays = {name: unmasked(f"input[{name!r}]", values) for name, values in columns.items()}
    rows = arrays["x"].size if "x" in arrays else max((a.size for a in arrays.values()), default=0)
    named = [(str(name), _column(name, values, rows).tolist()) for name, values in arrays.items()]
    return _Table(q, named)


def _from_evolution(evolution: Any, q: float) -> _Sampled:
    min_x = evolution._solution.min_x(q)

    def values(xs: Floats) -> Any:
        return evolution.xfxQ(np.where(xs < 1, np.clip(xs, min_x, MAX_X_BELOW_ONE), xs), q)

    return _from_function(values, q, min_x)


def _from_function(function: Callable[..., Columns], q: float, min_x: float) -> _Sampled:
    def values(xs: Floats, /, **parameters: float) -> Floats:
        try:
            # x = 1 is asked for too, where the library takes 0 * log(0) for zero.
            with np.errstate(divide="ignore", invalid="ignore"):
                return _matrix(function(xs, **parameters), len(xs))
        except TypeError:
            _check_takes(function, parameters)
            raise

    return _Sampled(q, min_x, values)


def _check_takes(function: Callable[..., Columns], parameters: dict[str, float]) -> None:
    try:
        if parameters:
            inspect.signature(function).bind(0.5, **parameters)
    except TypeError as error:
        names = ", ".join(parameters)
        problem = f"the function must take x and, by name, the config's {names} ({error})"
        raise setting_error("input", problem) from None


def _coverage(member: Any) -> tuple[list[int], float, float, float, float]:
    """Its PDG codes, and the ends of its x and Q²."""
    if hasattr(member, "q2Min"):
        return member.flavors(), member.xMin, member.xMax, member.q2Min, member.q2Max
    if hasattr(member, "q2_min"):
        return member.pids(), member.x_min(), member.x_max(), member.q2_min(), member.q2_max()
    problem = f"{type(member).__name__} is not LHAPDF's or NeoPDF's; pass a function of x"
    raise setting_error("input", problem)


def _scale(member: Member, q: float | None) -> float:
    return math.sqrt(_coverage(member)[3]) if q is None else q


def _from_member(member: Member, q: float) -> _Sampled:
    codes, min_x, max_x, min_q2, max_q2 = _coverage(member)
    # Both libraries would extrapolate in silence.
    if not min_q2 * (1 - 1e-9) <= q * q <= max_q2 * (1 + 1e-9):
        problem = f"{q} is outside the member's range of {min_q2**0.5:g} to {max_q2**0.5:g} GeV"
        raise setting_error("input.q", problem)
    q2 = min(max(q * q, min_q2), max_q2)
    partons = [code for code in codes if code in CODES or (code == 0 and 21 not in codes)]

    def values(xs: Floats) -> Columns:
        if isinstance(member, LoadedMember):
            inside = xs.clip(max=max_x)
            return {code: member.xfxQ2(code, inside, q2) * (xs <= max_x) for code in partons}
        return {
            code: [member.xfxQ2(code, x, q2) if x <= max_x else 0.0 for x in xs.tolist()]
            for code in partons
        }

    return _from_function(values, q, max(min_x, MIN_X))


def _column(name: object, column: object, rows: int) -> Floats:
    key = f"input[{name!r}]"
    values = unmasked(key, column)
    if values.shape not in ((), (rows,)):
        raise setting_error(key, f"give one value for each of {rows} x, not {values.shape}")
    return np.broadcast_to(values, rows)


def _matrix(columns: Columns, rows: int) -> Floats:
    by_flavour = _by_name(columns)
    if by_flavour is None:
        problem = f"give a dict such as {{'g': ..., 'u': ...}}, not {type(columns).__name__}"
        raise setting_error("input", problem)
    matrix, seen = np.zeros((rows, len(CODES))), set()
    for flavour, column in by_flavour.items():
        key = f"input[{flavour!r}]"
        index = CODES.index(code_of(key, flavour))
        if index in seen:
            raise setting_error(key, f"{NAMES[index]} is given twice; keep one")
        matrix[:, index] = _column(flavour, column, rows)
        seen.add(index)
    if not seen:
        raise setting_error("input", "give at least one flavour")
    return matrix
