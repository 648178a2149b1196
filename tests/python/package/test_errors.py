"""Bad input raises a typed error, with the command's message."""

import errno
import json
import math
import pickle

import numpy as np
import pytest
import support
from toy import BARE, THEORY, TOY, proton

import partongrid
from partongrid import Evolution, SettingError

X = np.linspace(0.1, 1, 10)


@pytest.mark.parametrize(
    ("text", "kind", "attribute", "value"),
    [
        (json.dumps(TOY | {"mesh": {"tolerance": 5}}), SettingError, "key", "mesh.tolerance"),
        ("name: A\ninput: {set: bad.dat}", partongrid.FileError, "line", 3),
        (None, partongrid.IoError, "errno", errno.ENOENT),
    ],
)
def test_the_message_is_the_commands(tmp_path, text, kind, attribute, value):
    config = tmp_path / "bad.yaml"
    (tmp_path / "bad.dat").write_text("Format: lhagrid1\n---\n0.1 what 1\n1 2\n21\n1\n---\n")
    if text:
        config.write_text(text)
    with pytest.raises(kind) as raised:
        partongrid.generate(config, tmp_path)
    command = support.partongrid("generate", config, "-o", tmp_path, statuses=[2])
    # As it comes back from another process.
    error = pickle.loads(pickle.dumps(raised.value))
    assert command.stderr == f"error: {error}\n"
    assert isinstance(error, partongrid.Error) and getattr(error, attribute) == value


def circular():
    config = {}
    config["theory"] = config
    return config


def given(source):
    return Evolution(BARE, input=source)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda toy: toy.xfxQ(7, 0.1, 10), "pid: 7 is not a parton"),
        (lambda toy: toy.xfxQ(22, 0.1, 10), "pid: the photon is evolved only with"),
        (lambda toy: toy.xfxQ(1.5, 0.1, 10), "pid: 1.5 is not a whole number"),
        (lambda toy: toy.xfxQ(None, 0.1, 10), "pid: give real numbers"),
        (lambda toy: toy.xfxQ(21, [0.1, 2.0, 3.0], 10), "x: 2.0 "),
        (lambda toy: toy.xfxQ(21, 0.1j, 10), "x: give real numbers"),
        (lambda toy: toy.xfxQ(21, [[0.1], [0.1, 0.2]], 10), "x: "),
        (lambda toy: toy.xfxQ(21, [0.1, 0.2], [2, 3, 4]), "q: the shapes do not broadcast"),
        (lambda toy: toy.xfxQ2(21, 0.1, -4), "q2: "),
        (lambda toy: toy.alphasQ(None), "q: give real numbers"),
        (lambda toy: toy.operator([X], X, 10), "x_in: give a list of numbers"),
        (lambda toy: toy.operator(X, X, "ten"), "q: give real numbers"),
        (lambda _: partongrid.kernels(-1, 1, 0.1), "nf: -1 is not a whole number from 3 to 6"),
        (lambda _: Evolution(TOY, member=1), "member: 1 is not a whole number from 0 to 0"),
        (lambda _: Evolution(5), "config: give a path"),
        (lambda _: Evolution({"a": [["x" * 1000] * 10**4] * 10**4}), "config: .*limit of 16 MiB"),
        (lambda _: Evolution({"a": range(10**12)}), "config: .*limit of 16 MiB"),
        (lambda _: Evolution(circular()), "config: it may hold only"),
        (lambda _: Evolution(TOY | {"input": proton}), "config: .*pass that as input="),
        (lambda _: Evolution(TOY | {"theory": THEORY | {"ordr": 1}}), "theory: unknown key `ordr`"),
        (lambda _: partongrid.generate({"input": TOY["input"]}), "name: add the set's name"),
        (lambda _: Evolution({"theory": THEORY}, input=proton), "input.q: add the scale"),
        (lambda _: given("CT18NNLO"), "input: .*goes in the config's input.set"),
        (lambda _: given([]), "members: give from 1"),
        (lambda _: given(lambda x: x), "input: give a dict"),
        (lambda _: given(lambda x: {"gluino": x}), r"input\['gluino'\]: this is not a flavour"),
        (lambda _: given(lambda x: {"g": x, 21: x}), r"input\[21\]: g is given twice"),
        (lambda _: given(lambda x: {"g": x[1:]}), r"input\['g'\]: give one value for each"),
        (lambda _: given(lambda x: {"g": np.sqrt(x - 0.01)}), "input: g is not finite near"),
        (lambda _: given(lambda x: {"c": 1 - x}), "input: the input has charm quarks"),
        (lambda _: given(proton(X)), "input: add the key 'x'"),
        (lambda _: given({"x": X, "g": X * math.nan}), "input: the row with x = 0.1 is not"),
        (lambda _: given([proton, {"x": X[:2], "g": 1}]), "input: in member 1, give at least 4"),
        (lambda _: partongrid.compare("a", "b", x=0.1), "x: give a pair"),
        (lambda _: partongrid.compare("a", "b", flavours=21), "flavours: give a list"),
        (lambda _: partongrid.compare("a", "b", measure="near"), "measure: `near` is unknown"),
        (lambda _: partongrid.validate("a", input=proton), "input: this goes with a config"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(SettingError, match=f"^{message}") as raised:
        call(Evolution(TOY))
    assert str(raised.value).startswith(f"{raised.value.key}: ")


def test_a_remedy_is_named_as_python_spells_it(tmp_path):
    (tmp_path / "Toy").mkdir()
    (tmp_path / "Toy/notes.txt").write_text("mine")
    with pytest.raises(partongrid.FileError, match="pass force=True") as raised:
        partongrid.generate(TOY, tmp_path)
    assert raised.value.path == tmp_path / "Toy"
    assert partongrid.generate(TOY, tmp_path, force=True).written


@pytest.mark.filterwarnings("ignore")
def test_no_number_makes_the_library_panic():
    """A panic would be a bare `Error`, and pass through here."""
    toy = Evolution(TOY)
    calls = [
        lambda n: toy.xfxQ([n], 0.1, 10),
        lambda n: toy.xfxQ(21, n, 10),
        lambda n: toy.xfxQ(21, 0.1, n),
        lambda n: toy.alphasQ(n),
        lambda n: toy.operator(np.sort(np.r_[X, n]), [0.5], 10),
        lambda n: toy.operator(X, [n], 10),
        lambda n: toy.operator(X, [0.5], n),
        lambda n: partongrid.kernels(4, n, 0.1),
        lambda n: partongrid.kernels(4, 1.0, n),
        lambda n: Evolution(BARE | {"input": {"q": n}}, input=proton).xfxQ(21, 0.1, 10),
        lambda n: given(lambda x: {"g": n * (1 - x)}).xfxQ(21, 0.1, 10),
        lambda n: given({"x": np.r_[X, n], "g": 1}).xfxQ(21, 0.1, 10),
        lambda n: given({"x": X, "g": n}).xfxQ(21, 0.1, 10),
    ]
    edges = [0, -1, 1, 1 - 1e-16, 1e-12, 5e-324, 1e-300, 1e19, 1.7e308, math.inf, math.nan]
    for place, call in enumerate(calls):
        for number in edges:
            try:
                assert np.isfinite(call(number)).all(), (place, number)
            except SettingError:
                pass
