"""Loads a set and gives the gluon of all members at 10,000 points, in a new process.

Usage: load_job.py DIRECTORY_WITH_THE_PACKAGE partongrid|lhapdf|neopdf DIRECTORY_OF_THE_SET
"""

import importlib
import json
import os
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np

READER, SET = sys.argv[2], Path(sys.argv[3]).absolute()
sys.path.insert(0, sys.argv[1])
os.environ["NEOPDF_DATA_PATH"] = str(SET.parent)
module = importlib.import_module("neopdf.pdf" if READER == "neopdf" else READER)

random = np.random.default_rng(1)
X, Q2 = 10 ** random.uniform(-5, -0.1, 10_000), 10 ** random.uniform(1, 8, 10_000)


def partongrid() -> Any:
    return module.load(SET).xfxQ2(21, X, Q2)


def lhapdf() -> Any:
    module.setVerbosity(0)
    module.pathsPrepend(str(SET.parent))
    xs, q2s = X.tolist(), Q2.tolist()
    return [pdf.xfxQ2(21, xs, q2s) for pdf in module.mkPDFs(SET.name)]


def neopdf() -> Any:
    points = list(zip(X.tolist(), Q2.tolist(), strict=True))
    return [[pdf.xfxQ2(21, x, q2) for x, q2 in points] for pdf in module.PDF.mkPDFs(SET.name)]


start = time.perf_counter()
values = {"partongrid": partongrid, "lhapdf": lhapdf, "neopdf": neopdf}[READER]()
print(json.dumps({"seconds": time.perf_counter() - start, "mean": float(np.mean(values))}))
