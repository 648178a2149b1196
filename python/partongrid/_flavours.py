"""Flavours by PDG code or by name."""

from . import _native
from ._arrays import Floats, floats
from ._errors import setting_error

CODES = _native.Input.codes()
NAMES = "tbar bbar cbar sbar ubar dbar g d u s c b t photon".split()  # noqa: SIM905
BY_NAME = {**dict(zip(NAMES, CODES, strict=True)), "gluon": 21}


def place(key: str, flavour: object) -> int:
    """Its index in `CODES`."""
    code = BY_NAME.get(flavour) if isinstance(flavour, str) else 21 if flavour == 0 else flavour
    if code not in CODES:
        raise setting_error(key, f"this is not a flavour; use PDG codes or {', '.join(NAMES)}")
    return CODES.index(code)


def as_codes(key: str, flavours: object) -> Floats:
    """As numbers, with any names replaced."""

    def replaced(own: object) -> object:
        if isinstance(own, list | tuple):
            return [replaced(item) for item in own]
        return CODES[place(key, own)] if isinstance(own, str) else own

    return floats(key, replaced(flavours))
