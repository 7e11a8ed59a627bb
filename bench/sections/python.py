"""A call from Python against the same call from C, and what 10,000 calls leave behind."""
import contextlib
import ctypes
import gc
import importlib
import os
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from bench.harness import Bench, Table, timed

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
NETWORK, TRAFFIC = EXAMPLES / "abilene.graphml", EXAMPLES / "abilene.csv"
ROUNDS, CALLS = 15, 30
LEAK_CALLS = 10_000


class HeapFigures(ctypes.Structure):
    """glibc's struct mallinfo2."""
    _fields_ = [(name, ctypes.c_size_t) for name in
                "arena ordblks smblks hblks hblkhd usmblks fsmblks uordblks fordblks keep".split()]


def held() -> tuple[int, int, int, int]:
    """Bytes from malloc, Python's blocks, open files and threads."""
    gc.collect()
    mallinfo2 = ctypes.CDLL(None).mallinfo2
    mallinfo2.restype = HeapFigures
    heap = mallinfo2()
    return (heap.uordblks + heap.hblkhd, sys.getallocatedblocks(),
            len(os.listdir("/proc/self/fd")), len(os.listdir("/proc/self/task")))


def cpu_seconds(call: Callable[[], object], count: int) -> float:
    start = time.process_time()
    for _ in range(count):
        call()
    return time.process_time() - start


def compare_speed(bench: Bench, buftail: Any, threads: int, with_tree: bool) -> list[str]:
    def call() -> object:
        result = buftail.analyze(NETWORK, traffic=TRAFFIC, threads=threads)
        return result.to_dict() if with_tree else result

    def in_c() -> float:
        return float(timed(bench.program.with_name("call"), NETWORK, TRAFFIC, str(CALLS),
                           str(threads), *["tree"] * with_tree).output)

    call()
    rounds = [(in_c(), cpu_seconds(call, CALLS)) for _ in range(ROUNDS)]
    return [*(f"{1000 * statistics.median(times) / CALLS:.2f}" for times in zip(*rounds)),
            f"{statistics.median(python / c for c, python in rounds):.2f}"]


def count_leaks(buftail: Any) -> None:
    network = (EXAMPLES / "two-in-a-row.graphml").read_bytes()

    def call() -> None:
        result = buftail.analyze(network)
        assert result.to_dict()["queues"] and result["nodes"] and result.to_text()
        with contextlib.suppress(buftail.Error):
            buftail.analyze(network, queue="nowhere")

    cpu_seconds(call, LEAK_CALLS // 10)
    held()
    before = held()
    cpu_seconds(call, LEAK_CALLS)
    Table("Calls", "More heap bytes", "More objects", "More files", "More threads").row(
        f"{LEAK_CALLS:,}", *(after - earlier for earlier, after in zip(before, held())))


def run(bench: Bench) -> None:
    sys.path.insert(0, str(bench.program.with_name("python")))
    buftail = importlib.import_module("buftail")
    table = Table("Call", "Threads", "C, CPU ms", "Python, CPU ms", "Ratio")
    for label, with_tree in (("analyze", False), ("with to_dict", True)):
        for threads in (1, 2):
            table.row(label, threads, *compare_speed(bench, buftail, threads, with_tree))
    count_leaks(buftail)
