"""A home directory in which to type the manual's commands, and comparing cross sections."""

import math
import os
import subprocess

import pytest
from support import path_from

OURS, PUBLISHED, CONTROL = "MyFit", "CT18NNLO", "Control"


def environment_of(generator):
    """The conda environment that has this generator."""
    if not os.environ.get(f"PARTONGRID_{generator}"):
        pytest.skip("needs the generators; scripts/test-generators installs them")
    return path_from(f"PARTONGRID_{generator}")


class User:
    def __init__(self, home):
        self.home = home
        (home / "bin").mkdir()
        (home / "bin/partongrid").symlink_to(path_from("PARTONGRID"))

    def write(self, name, text):
        (self.home / name).parent.mkdir(exist_ok=True)
        (self.home / name).write_text(text)

    def read(self, name):
        return (self.home / name).read_text()

    def run(self, commands, generator=None, succeeds=True):
        """Runs shell commands, with the generator on PATH, and returns their output."""
        first = [self.home, environment_of(generator)] if generator else [self.home]
        environment = {
            "HOME": self.home,
            "PATH": ":".join([*(f"{prefix}/bin" for prefix in first), os.defpath]),
            "LHAPDF_DATA_PATH": self.home / "lhapdf",
        }
        result = subprocess.run(
            ["bash", "-ec", commands],
            cwd=self.home,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            check=False,
        )
        assert (result.returncode == 0) == succeeds, result.stdout
        return result.stdout


def compare(generator, cross_section, tolerance):
    """Ours agrees with the published set, and the control does not.

    `cross_section` takes the name of a set and gives a value and its statistical error, in pb.
    """
    results = {name: cross_section(name) for name in (OURS, PUBLISHED, CONTROL)}
    for name, (value, error) in results.items():
        print(f"\n{generator}, {name}: {value:.1f} +- {error:.1f} pb", end="")
    published, published_error = results[PUBLISHED]

    def shift_and_noise(value, error):
        return abs(value / published - 1), math.hypot(error, published_error) / published

    shift, noise = shift_and_noise(*results[OURS])
    assert shift < tolerance and 0 < 3 * noise < tolerance
    shift, noise = shift_and_noise(*results[CONTROL])
    assert shift > tolerance + 3 * noise
