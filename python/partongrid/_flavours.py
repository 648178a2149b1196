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


def code_of(key: str, flavour: object) -> int:
    if flavour not in _CODE_OF:
        raise setting_error(key, f"this is not a flavour; use PDG codes or {', '.join(NAMES)}")
    return _CODE_OF[flavour]


def as_codes(key: str, flavours: object) -> Floats:
    """As numbers, with any names replaced."""

    def replaced(own: object) -> object:
        if isinstance(own, list | tuple):
            return [replaced(item) for item in own]
        return code_of(key, own) if isinstance(own, str) else own

    return floats(key, replaced(flavours))


def whole_codes(key: str, numbers: Iterable[float]) -> list[int]:
    """The library says which of them are partons."""
    return [whole(key, number, -(10**9), 10**9) for number in numbers]
