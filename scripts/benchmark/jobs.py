"""Running partongrid and HOPPET, and measuring what they did."""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from subprocess import DEVNULL

from accuracy import points, worst_error

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
# Of the crate that is timed, which for AVX2 is a copy.
MANIFEST = Path(os.environ.get("PARTONGRID_MANIFEST", ROOT / "Cargo.toml"))
NAME = "Bench"
THREADS = (2, 1)


def alternate(jobs: Sequence[Callable[[], float]], repeats: int) -> list[float]:
    """Each job's median. They take turns, so that a busy spell hits all of them alike."""
    rounds = [[job() for job in jobs] for _ in range(repeats)]
    return [median(seconds) for seconds in zip(*rounds, strict=True)]


def ratios(hoppet: float, ours: list[float], unit: str, scale: float, target: str) -> None:
    """HOPPET uses one core. The `target` is for two of ours."""
    print(f"  HOPPET            {hoppet * scale:9.1f} {unit}")
    for threads, seconds in zip(THREADS, ours, strict=True):
        aim = f"  (target {target})" if threads == 2 and target else ""
        label = f"{threads} core{'s' * (threads > 1)}"
        print(f"  partongrid {label:7}{seconds * scale:9.1f} {unit}  {hoppet / seconds:5.1f}x{aim}")


def last_json(command: Sequence[object], threads: int = 0) -> dict[str, float]:
    environment = {**os.environ, "RAYON_NUM_THREADS": str(threads)}
    output = subprocess.run(
        list(map(str, command)), check=True, capture_output=True, text=True, env=environment
    )
    lines = [line for line in output.stdout.splitlines() if line.startswith("{")]
    return {key: float(value) for key, value in json.loads(lines[-1]).items()}


def members_in(directory: Path) -> int:
    return len(list(directory.glob("*.dat")))


def values_in(directory: Path) -> int:
    """The numbers in the rows of all members."""
    members = sorted(directory.glob("*.dat"))
    subgrids = members[0].read_text().split("---\n")[1:]
    rows = (row for subgrid in subgrids for row in subgrid.splitlines()[3:])
    return len(members) * sum(len(row.split()) for row in rows)


@dataclass(frozen=True)
class Bench:
    binary: Path
    scratch: Path
    source: Path | None = None

    @property
    def ours(self) -> Path:
        return self.scratch / NAME

    @property
    def theirs(self) -> Path:
        return self.scratch / "Hoppet"

    def config(self, order: str, mesh: tuple[int, int] | None, members: int = 1) -> Path:
        """The Les Houches input; further members vary its gluon a little."""
        text = (ROOT / f"configs/les-houches-{order}.yaml").read_text()
        text = text.replace(f"LesHouches_{order}", NAME)
        if members > 1:
            text = text.replace("(1-x)^5", "(1-x)^power") + "  parameters: {power: 5}\n"
            powers = (f"{{power: {4.8 + 0.4 * i / members}}}" for i in range(1, members))
            text += f"  variations: [{', '.join(powers)}]\n"
        return self.save(f"{order}-{mesh}-{members}", text, mesh)

    def preset(self, name: str) -> Path:
        """A ready config. That for fragmentation loses its thresholds, which HOPPET lacks."""
        text = re.sub(
            r"(?m)^name: .*", f"name: {NAME}", (ROOT / f"configs/{name}.yaml").read_text()
        )
        if name == "fragmentation":
            text = re.sub(r"masses: .*", "fixed_flavours: 5", text)
            text = re.sub(r"alphas: .*", "alphas: {value: 0.35, q2: 2}", text).replace(
                "q: 1\n", "q2: 2\n"
            )
        return self.save(name, text, None)

    def config_from_set(self, source: Path, mesh: tuple[int, int]) -> Path:
        return self.save("from-set", f"name: {NAME}\ninput: {{set: {source}}}\n", mesh)

    def save(self, name: str, text: str, mesh: tuple[int, int] | None) -> Path:
        if mesh:
            text += f"mesh: {{x: {{points: {mesh[0]}}}, q: {{points: {mesh[1]}}}}}\n"
        path = self.scratch / f"{name}.yaml"
        path.write_text(text)
        return path

    def command(self, config: Path, threads: int, verb: str = "generate") -> list[str]:
        shutil.rmtree(self.ours, ignore_errors=True)
        options = ["-o", str(self.scratch), "--quiet", "--threads", str(threads)]
        return [str(self.binary), verb, str(config), *options]

    def generate(self, config: Path, threads: int, verb: str = "generate") -> float:
        """The seconds of the whole process."""
        command = self.command(config, threads, verb)
        start = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        return time.perf_counter() - start

    def peak_megabytes(self, config: Path, verb: str = "generate") -> float:
        """From /proc, since the usage that wait4 reports includes this process's own peak."""
        process = subprocess.Popen(self.command(config, 2, verb), stdout=DEVNULL, stderr=DEVNULL)
        peak = 0.0
        while process.poll() is None:
            for line in Path(f"/proc/{process.pid}/status").read_text().splitlines():
                if line.startswith("VmHWM:"):
                    peak = int(line.split()[1]) * 1024 / 1e6
            time.sleep(0.001)
        if process.returncode != 0:
            raise RuntimeError(f"generating {config} failed")
        return peak

    def hoppet(self, loops: int, dy: float, *options: object) -> dict[str, float]:
        """See hoppet_job.py for the options."""
        shutil.rmtree(self.theirs, ignore_errors=True)
        job = [sys.executable, HERE / "hoppet_job.py", "--loops", loops, "--dy", dy]
        return last_json([*job, *options])

    def loading(self, directory: Path) -> dict[str, float]:
        """See lhapdf_job.py."""
        return last_json([sys.executable, HERE / "lhapdf_job.py", directory])

    def parts(self, threads: int, *sets: Path) -> dict[str, float]:
        """See benches/parts.rs."""
        directory = self.scratch / "floor"
        directory.mkdir()
        cargo = ["cargo", "bench", "--locked", "--manifest-path", MANIFEST, "--bench", "parts"]
        seconds = last_json([*cargo, "--", directory / "member", *sets], threads)
        shutil.rmtree(directory)
        return seconds

    def error(self, subject: Path, reference: Path) -> float:
        """The worst error of what `eval` gives for a config or a set."""
        xs, qs = (sorted({point[axis] for point in points(reference)}) for axis in (0, 1))
        lists = ["--x", ",".join(map(repr, xs)), "--q", ",".join(map(repr, qs))]
        command = [str(self.binary), "eval", str(subject), *lists]
        found = self.scratch / "found.csv"
        found.write_bytes(subprocess.run(command, check=True, capture_output=True).stdout)
        values = points(found)
        return worst_error(reference, lambda x, q: values[x, q])
