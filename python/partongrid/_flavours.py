"""Flavours by PDG code or by name."""

from collections.abc import Iterable

from . import _native
from ._arrays import Floats, floats, whole
from ._errors import setting_error

CODES = _native.Input.codes()
NAMES = "tbar bbar cbar sbar ubar dbar g d u s c b t photon".split()  # noqa: SIM905
_CODE_OF: dict[object, int] = {
    **dict(zip(NAMES, CODES, strict=True)),
    **{code: code for code in CODES},
    # JSON and CSV keep codes as text.
    **{str(code): code for code in CODES},
    "gluon": 21,
    0: 21,
    "0": 21,
}


# Numbers past any PDG code stand for the sums, so that an array can hold both.
_SUMS = {"uv": 1e10, "dv": 2e10, "singlet": 3e10}


def code_of(key: str, flavour: object) -> int:
    if flavour not in _CODE_OF:
        raise setting_error(key, f"this is not a flavour; use PDG codes or {', '.join(NAMES)}")
    return _CODE_OF[flavour]


def as_codes(key: str, flavours: object, *, with_sums: bool = False) -> Floats:
    """As numbers, with any names replaced."""

    def replaced(given: object) -> object:
        if isinstance(given, list | tuple):
            return [replaced(item) for item in given]
        if not isinstance(given, str):
            return given
        if with_sums and given not in _CODE_OF:
            if given not in _SUMS:
                names = ", ".join([*NAMES, *_SUMS])
                raise setting_error(key, f"this is not a flavour; use PDG codes or {names}")
            return _SUMS[given]
        return code_of(key, given)

    return floats(key, replaced(flavours))


def terms(key: str, number: float, present: list[int]) -> dict[int, int]:
    """The factor on each PDG code, for one of the numbers that `as_codes` gives."""
    if number == _SUMS["singlet"]:
        return {code: 1 for code in present if 1 <= abs(code) <= 6}
    for name, quark in ("uv", 2), ("dv", 1):
        if number == _SUMS[name]:
            return {quark: 1, -quark: -1}
    return {whole_codes(key, [number])[0]: 1}


def whole_codes(key: str, numbers: Iterable[float]) -> list[int]:
    """The library says which of them are partons."""
    return [whole(key, number, -(10**9), 10**9) for number in numbers]
