"""Threads, forks, progress and Ctrl-C."""
import multiprocessing
import os
import pty
import re
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import networkx
import pytest

import buftail
from buftail._call import time_left
from conftest import PROGRAM

TANDEM = "examples/two-in-a-row.graphml"
ENDLESS = dict(time=1e9, duration=1, replications=1000, threads=2)  # many minutes of work


def analyze_in_threads(model):
    return buftail.analyze(model, threads=4)


def test_a_forked_pool_works_after_a_threaded_study(tandem, classes):
    model = buftail.read(tandem, traffic=classes)
    expected = analyze_in_threads(model).to_dict()
    with multiprocessing.get_context("fork").Pool(2) as pool:
        results = pool.map_async(analyze_in_threads, [model] * 4).get(timeout=120)
        assert [result.to_dict() for result in results] == [expected] * 4
        with pytest.raises(buftail.Error, match="cannot open"):
            pool.apply_async(analyze_in_threads, ["nowhere"]).get(timeout=120)


def test_threads_share_a_model_and_a_result(tandem, classes):
    model = buftail.read(tandem, traffic=classes)
    shared = buftail.analyze(model)
    with ThreadPoolExecutor(4) as pool:
        pairs = list(pool.map(lambda _: (shared.to_dict(), analyze_in_threads(model).to_dict()),
                              range(16)))
    assert all(first == second for first, second in pairs)


def interrupt(call):
    """The timer's thread can send the signal only if the interpreter's lock is free."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.1, signal.pthread_kill, (threading.get_ident(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        call()
    timer.join()
    signal.signal(signal.SIGINT, previous)


def test_ctrl_c_stops_a_study_that_lets_other_threads_run():
    interrupt(lambda: buftail.simulate(TANDEM, progress=False, **ENDLESS))
    assert buftail.analyze(TANDEM).queues.kappa[0] == 0.6


def test_ctrl_c_stops_the_wait_for_a_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    interrupt(lambda: buftail.info(tmp_path / "pipe"))


def test_a_fork_and_a_layout_do_not_wait_for_each_other():
    ring = networkx.cycle_graph(600)
    traffic = [{"route": [0, 1], "load": 1, "rate": 1, "beta": 1}]
    result = buftail.analyze(ring, link_capacity=10, traffic=traffic)
    with ThreadPoolExecutor(1) as pool:
        page = pool.submit(result.to_text, "html")
        while not page.done():
            if (child := os.fork()) == 0:
                os._exit(not buftail.analyze(TANDEM).to_text("html"))
            assert os.waitpid(child, 0)[1] == 0
    assert "<script" in page.result()


def test_progress_comes_in_the_callers_thread_and_may_stop_the_call():
    def stop(task, done, total):
        assert task and 0 <= done <= total and threading.current_thread().name == "MainThread"
        raise LookupError

    with pytest.raises(LookupError):
        buftail.simulate(TANDEM, progress=stop, **ENDLESS)


def test_the_progress_line_is_shown_and_wiped(monkeypatch, capsys):
    monkeypatch.setattr("buftail._call.FIRST_PROGRESS", 0)
    buftail.analyze(TANDEM)
    assert capsys.readouterr().err == ""
    buftail.analyze(TANDEM, progress=True)
    shown = capsys.readouterr().err
    assert " of " in shown and shown.endswith(" \r")


def test_the_time_left_follows_the_pace_so_far():
    assert time_left(10, 20, 80) == ", about 40 s left"
    assert time_left(10, 1, 60) == ", about 10 min left"
    assert time_left(0.1, 20, 80) == time_left(10, 0, 80) == ""


def test_the_program_estimates_the_time_left_on_a_terminal():
    ours, theirs = pty.openpty()
    with subprocess.Popen([PROGRAM, "simulate", TANDEM, "--time=1e9", "--duration=1", "--threads=1",
                           "--replications=1000"], stderr=theirs) as process:
        os.close(theirs)
        shown = b""
        while b" left" not in shown:
            shown += os.read(ours, 1000)
        process.terminate()
    os.close(ours)
    assert re.search(rb"%\), about \d+ (s|min|h) left", shown)
