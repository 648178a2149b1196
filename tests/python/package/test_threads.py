"""Callbacks, other threads, forks and Ctrl-C. A deadlock ends the run through pytest's timeout."""

import multiprocessing
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import numpy as np
import pytest
from toy import BARE, FORMULAS, ROOT, TOY, proton, snapshot

import partongrid


class Mine(BaseException):
    pass


def members(number):
    formulas = FORMULAS | {"g": "1.7 * x^-0.1 * (1-x)^n"}
    variations = [{"n": 5 + 1e-5 * member} for member in range(1, number)]
    keys = {"q": 1.3, "parameters": {"n": 5}, "formulas": formulas, "variations": variations}
    return TOY | {"input": keys}


def failing_at(call, otherwise):
    calls, error = count(), Mine()

    def function(*arguments):
        if next(calls) == call:
            raise error
        return otherwise(*arguments)

    return function, error


@pytest.mark.parametrize("call", [0, 1, 20])
def test_an_inputs_exception_comes_back(call, tmp_path):
    function, error = failing_at(call, proton)
    with pytest.raises(Mine) as raised:
        partongrid.generate(BARE, tmp_path, input=[proton, function])
    assert raised.value is error and not snapshot(tmp_path)


def test_stopping_at_any_stage_leaves_the_earlier_set(tmp_path, capfd):
    seen = []
    partongrid.run(members(3), tmp_path / "first", progress=lambda *step: seen.append(step))
    assert seen[-1][1:] == (3, 3) and len({stage for stage, _, _ in seen}) >= 3

    partongrid.generate(TOY, tmp_path)
    earlier = snapshot(tmp_path)
    # The first and the last report of each stage.
    for order in list, reversed:
        for call in {stage: call for call, (stage, _, _) in order(list(enumerate(seen)))}.values():
            function, error = failing_at(call, lambda *_: None)
            with pytest.raises(Mine) as raised:
                partongrid.run(members(3), tmp_path, progress=function)
            assert raised.value is error and snapshot(tmp_path) == earlier
    assert capfd.readouterr() == ("", "")


def test_a_watcher_may_use_the_library(tmp_path):
    inner = []

    def watch(*_):
        if not inner:
            inner.append(partongrid.generate(TOY, tmp_path / "inner"))
        partongrid.Evolution(TOY).xfxQ(21, 0.1, 10)

    assert partongrid.generate(members(3), tmp_path, progress=watch) and inner[0]


def test_progress_is_shown_and_wiped(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("partongrid._progress.SECONDS_BETWEEN_LINES", -1)
    partongrid.generate(members(3), tmp_path, progress=True)
    shown = capsys.readouterr().err
    assert "3/3 members" in shown and shown.endswith(" \r")


CHILD = """
import signal, sys, threading, partongrid
signal.signal(signal.SIGINT, signal.default_int_handler)
started = threading.Event()
threading.Thread(target=lambda: started.wait() and print(flush=True), daemon=True).start()
partongrid.generate(sys.argv[1], sys.argv[2], progress=lambda *_: started.set())
"""


def test_ctrl_c_leaves_the_earlier_set(tmp_path):
    config, grids = tmp_path / "long.yaml", tmp_path / "grids"
    config.write_text(repr(members(3000)))
    partongrid.generate(TOY, grids)
    earlier, command = snapshot(grids), [sys.executable, "-c", CHILD, config, grids]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.readline()
        child.send_signal(signal.SIGINT)
        assert child.stderr.read().endswith(b"KeyboardInterrupt\n")
    assert snapshot(grids) == earlier


def test_sigterm_leaves_no_draft_and_no_unpacked_archive(tmp_path):
    config, grids = tmp_path / "long.yaml", tmp_path / "grids"
    partongrid.generate(TOY, grids)
    archive = shutil.make_archive(str(tmp_path / "Toy"), "gztar", grids)
    config.write_text(repr(members(3000) | {"validation": {"reference": archive}}))
    (tmp_path / "tmp").mkdir()
    earlier, command = snapshot(tmp_path), [sys.executable, "-c", CHILD, config, grids]
    variables = os.environ | {"TMPDIR": str(tmp_path / "tmp")}
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=variables) as child:
        child.stdout.readline()
        assert snapshot(tmp_path / "tmp")
        child.terminate()
    assert child.returncode == -signal.SIGTERM
    assert snapshot(tmp_path) == earlier


def test_the_handling_of_sigterm_is_left_as_it_was(tmp_path):
    seen = set()

    def look(*_):
        seen.add(signal.getsignal(signal.SIGTERM))

    earlier = signal.signal(signal.SIGTERM, signal.SIG_IGN)
    try:
        partongrid.generate(TOY, tmp_path, progress=look)
        assert seen == {signal.SIG_IGN}
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        partongrid.generate(TOY, tmp_path)
        assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL
    finally:
        signal.signal(signal.SIGTERM, earlier)


def test_an_install_can_be_stopped(tmp_path):
    def stop(stage, done, _):
        if stage == "copying" and done:
            raise Mine

    with pytest.raises(Mine):
        partongrid.install(partongrid.generate(TOY, tmp_path), tmp_path / "data", progress=stop)
    assert not (tmp_path / "data").exists()


def test_a_large_set_says_its_size_first(tmp_path, capsys):
    def stop(*_):
        raise Mine

    mesh = {"x": {"points": 300}, "q": {"points": 100}}
    with pytest.raises(Mine):
        partongrid.generate(members(400) | {"mesh": mesh}, tmp_path, progress=stop)
    assert re.fullmatch(r"note: Toy will take about 1\.\d GB\n", capsys.readouterr().err)


def test_a_signal_ends_the_wait_for_other_work(tmp_path):
    # Reading a table from a pipe lasts until the test writes to it.
    os.mkfifo(tmp_path / "pipe.csv")
    function, error = failing_at(0, None)
    earlier = signal.signal(signal.SIGALRM, function)
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    try:
        with pytest.raises(Mine) as raised:
            partongrid.Evolution(BARE | {"input": {"q": 1.3, "table": tmp_path / "pipe.csv"}})
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, earlier)
    (tmp_path / "pipe.csv").write_text("")
    assert raised.value is error


@pytest.mark.parametrize("kind", ["values", "operator", "set"])
def test_other_threads_run_meanwhile(kind, tmp_path):
    evolution = partongrid.Evolution(ROOT / "configs/les-houches-nnlo.yaml")._solution
    config = partongrid._config.resolve(members(20), None, needs_name=True)
    x = np.geomspace(1e-5, 0.9, 100_000)
    q, knots = 2 / x, x[::1000].tolist()
    listener = partongrid._progress.Listener(lambda *_: 0, is_quiet=True)
    # The native calls, since NumPy may let go of the GIL too.
    work = {
        "values": lambda: evolution.scattered([21], x, q),
        "operator": lambda: evolution.operators(knots, knots, [100.0]),
        "set": lambda: partongrid._native.generate(config, tmp_path, False, False, None, listener),
    }[kind]
    work()
    go, order, interval = threading.Event(), [], sys.getswitchinterval()
    other = threading.Thread(target=lambda: go.wait() and order.append("other"))
    # Now a thread gets the GIL only if its holder lets go.
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        work()
        order.append("work")
    finally:
        sys.setswitchinterval(interval)
    other.join()
    assert order == ["other", "work"]


def gluon(q):
    return partongrid.Evolution(BARE, input=proton).xfxQ(21, np.geomspace(1e-5, 0.9, 500), q)


def test_threads_and_forked_processes_agree_with_this_one():
    qs = [2.0, 10.0, 50.0, 300.0]
    # This also starts the threads that a forked child will lack.
    truth = [gluon(q) for q in qs]
    with ThreadPoolExecutor(4) as threads:
        np.testing.assert_array_equal(list(threads.map(gluon, qs)), truth)
    with multiprocessing.get_context("fork").Pool(2) as processes:
        np.testing.assert_array_equal(processes.map_async(gluon, qs).get(timeout=120), truth)
