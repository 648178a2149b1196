"""MadGraph, Herwig and Pythia on CT18NNLO evolved anew, and on the published set.

`scripts/test-generators` installs them and runs these tests.
"""

import pytest

pytest.register_assert_rewrite("user")


@pytest.fixture(scope="session")
def user(tmp_path_factory):
    """A user who has made and installed MyFit, and has the published set and a control too."""
    from manual import printed
    from support import path_from
    from user import User, environment_of

    # The control is MSTW 2008 LO, whose cross section is 5 % lower.
    data = environment_of("HERWIG") / "share/LHAPDF"
    user = User(tmp_path_factory.mktemp("user"))
    user.run(f"""
        mkdir "$LHAPDF_DATA_PATH"
        cp '{data}/lhapdf.conf' '{data}/pdfsets.index' "$LHAPDF_DATA_PATH"
        partongrid install '{path_from("PARTONGRID_SETS")}/CT18NNLO.tar.gz'
        partongrid install mstw2008lo --name Control
    """)
    user.write("my.yaml", printed("Make and install the set", "set_index"))
    user.run(printed("Make and install the set", "partongrid run"))
    return user
