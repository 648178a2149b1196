"""The names of the structure functions."""

from enum import IntEnum


class StructureFunction(IntEnum):
    """F2, FL or F3 of one current, by the code that it has in a set. F3 is not x F3.

    NEUTRAL is the whole neutral current, for an unpolarised electron. PHOTON_Z and Z are its parts
    without propagators or the lepton's couplings. W_MINUS is for an electron or antineutrino.
    """

    F2_PHOTON = 900
    FL_PHOTON = 901
    F2_PHOTON_Z = 902
    FL_PHOTON_Z = 903
    F3_PHOTON_Z = 904
    F2_Z = 905
    FL_Z = 906
    F3_Z = 907
    F2_NEUTRAL = 908
    FL_NEUTRAL = 909
    F3_NEUTRAL = 910
    F2_W_MINUS = 930
    FL_W_MINUS = 931
    F3_W_MINUS = 932
    F2_W_PLUS = 940
    FL_W_PLUS = 941
    F3_W_PLUS = 942
