"""Runs the terminal sessions that the manual prints, and holds their output to what it shows.

A code block whose first line is a comment with a file name is saved as that file. In a `console`
block, lines that start with `$` are run by one shell, and the others are what they should print.
A line `...` stands for any lines. UPDATE_MANUAL=1 writes today's output into the page.
"""

import math
import os
import re
import subprocess
import sys

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
FILE_NAME = re.compile(r"# ([\w-]+\.\w+)\n")
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.MULTILINE)
NUMBER = re.compile(r"(?<![\w.])[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?")
# Which of several equally bad points is the worst, and which knots a range ends on, depend on rounding.
PLACE = re.compile(r"\bfor \S+ at [xQ] = [^;)]*|\bwithin x = .*|\(reader: .*\)")
HOME = "/home/you"


def run(page, text, directory, **environment):
    """Runs the blocks of `text`, which is part of `page`, with `directory` as the home."""
    environment = os.environ | {"HOME": str(directory)} | environment
    prelude = (
        f'partongrid() {{ python -m partongrid "$@"; }}; python() {{ "{sys.executable}" "$@"; }}'
    )
    updated, commands = text, 0
    for language, block in BLOCK.findall(text):
        if name := FILE_NAME.match(block):
            (directory / name[1]).write_text(block)
        if language != "console":
            continue
        today, parts = "", COMMAND.split(block)
        for command, shown in zip(parts[1::2], parts[2::2], strict=True):
            result = subprocess.run(
                ["bash", "-c", f"set -o pipefail; {prelude}\n{command}"],
                cwd=directory,
                env=environment,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                check=False,
            )
            printed = result.stdout.replace(str(directory), HOME)
            assert result.returncode == ("Verdict: FAIL" in shown), f"{command}\n{printed}"
            if command.startswith("export "):
                prelude += f"\n{command}"
            printed = abridged(printed, shown)
            today += f"$ {command}\n{printed}"
            commands += 1
            assert "UPDATE_MANUAL" in os.environ or agree(shown, printed), f"{command}\n{printed}"
        updated = updated.replace(block, today)
    assert commands
    if "UPDATE_MANUAL" in os.environ:
        page.write_text(page.read_text().replace(text, updated))


def words(line):
    return "".join(NUMBER.sub("#", PLACE.sub("", line)).split())


def abridged(printed, shown):
    """The printed lines, with `...` in place of those that the manual leaves out."""
    if "..." not in shown.split():
        return printed
    rest, kept, is_skipping = printed.splitlines(), [], False
    for line in shown.splitlines():
        if line.strip() == "...":
            kept.append(line)
            is_skipping = True
            continue
        while is_skipping and rest and words(rest[0]) != words(line):
            rest.pop(0)
        assert rest, f"{line!r} is not in\n{printed}"
        kept.append(rest.pop(0))
        is_skipping = False
    return "".join(f"{line}\n" for line in kept + ([] if is_skipping else rest))


def agree(shown, printed):
    """Whether the words are the same, and the numbers as close as another processor's would be."""
    lines = [text.splitlines() for text in (shown, printed)]
    if list(map(words, lines[0])) != list(map(words, lines[1])):
        return False
    numbers = [NUMBER.findall("\n".join(PLACE.sub("", line) for line in own)) for own in lines]
    return all(
        math.isclose(float(old), float(new), rel_tol=leeway(old), abs_tol=1e-12)
        for old, new in zip(*numbers, strict=True)
    )


def leeway(number):
    """Values have many digits. Counts of knots and sizes have few, and error estimates fewest."""
    if re.fullmatch(r"-?\d\.\de-\d+", number):
        return 0.5
    digits = re.sub(r"e.*|\D", "", number).lstrip("0")
    return 1e-4 if len(digits) >= 5 and "." in number else 0.05
