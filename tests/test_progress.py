"""The progress bar, on a real pseudo-terminal and in a pipe."""

import os
import pty
import re
import signal
import subprocess
import sys
import termios
import threading
import time

import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch import progress
from tqdm import tqdm

ENDLESS = """
import signal, rrgmatch as rm, rrgmatch.progress
signal.signal(signal.SIGINT, signal.default_int_handler)
rrgmatch.progress.DELAY = 0.1
try:
    rm.average_cost("mp", 3, 100, 10**6, method="plain", threads=2)
except KeyboardInterrupt:
    print("stopped")
"""


def open_terminal():
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    return screen, terminal


@pytest.fixture
def on_terminal(monkeypatch):
    """Runs a call with a quick bar on a terminal, and returns what was drawn, frame by frame."""
    monkeypatch.setattr(progress, "_TICK", 0.005)
    # From Python 3.14 on, tqdm's own lock starts a process that would hold the terminal open.
    monkeypatch.setattr(tqdm, "_lock", threading.RLock(), raising=False)

    def run(call, delay=0.0):
        monkeypatch.setattr(progress, "DELAY", delay)
        screen, terminal = open_terminal()
        drawn = []

        def read():
            with pytest.raises(OSError):  # once the terminal is closed
                while True:
                    drawn.append(os.read(screen, 4096))

        reader = threading.Thread(target=read)
        reader.start()
        with os.fdopen(terminal, "w") as stream, monkeypatch.context() as patch:
            patch.setattr(sys, "stderr", stream)
            call()
        reader.join()
        os.close(screen)
        return [frame for frame in b"".join(drawn).decode().split("\r") if frame]

    return run


def batch():
    weights = np.random.default_rng(1).random((640, 750))
    rm.solve_batch(rm.random_regular_graph(3, 500), weights, engine="lemon")


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("average_cost", lambda: rm.average_cost("mp", 3, 64, 8000)),
        ("average_cost", lambda: rm.average_cost("mp", 3, 64, error=2e-4)),
        ("average_cost", lambda: rm.average_cost("mp", 3, 64, 10_000, method="paper", threads=2)),
        ("cavity_cost", lambda: rm.cavity_cost("mp", 3, "population", size=200_000, sweeps=300)),
        ("cycle_term", lambda: rm.cycle_term("mp", 3, 3, "swaps", samples=6000)),
        ("cost_variance", lambda: rm.cost_variance("mp", 3, 64)),
        ("random_regular_graph", lambda: rm.random_regular_graph(8, 100_000)),
        ("solve_batch", batch),
    ],
)
def test_known_work_gets_one_bar_that_moves_with_the_time_left(on_terminal, name, call):
    *frames, last = on_terminal(call)
    assert last.isspace(), "the bar is wiped at the end"
    assert "\n" not in "".join(frames), "a nested call has drawn a second bar"
    bars = [re.fullmatch(rf"{name} +(\d+)%\|.*\| \S+ spent, \S+ left *", one) for one in frames]
    percents = {int(bar[1]) for bar in bars if bar}
    assert len(percents) >= 4
    assert min(percents) < 50 < max(percents)


def test_unknown_work_shows_the_time_spent(on_terminal):
    frames = on_terminal(progress.shows_progress(lambda: time.sleep(0.3)))
    assert any(re.fullmatch(r"<lambda> . 00:0\d spent", frame) for frame in frames)


def test_a_quick_call_draws_nothing(on_terminal):
    assert on_terminal(lambda: rm.solve([[0, 1]], [1.0]), delay=60) == []


def test_a_pipe_gets_nothing(monkeypatch):
    monkeypatch.setattr(progress, "DELAY", 0.0)
    out, into = os.pipe()
    with os.fdopen(into, "w") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", stream)
        progress.shows_progress(lambda: time.sleep(0.5))()
    with os.fdopen(out) as pipe:
        assert pipe.read() == ""


def test_ctrl_c_stops_the_call_and_wipes_the_bar():
    screen, terminal = open_terminal()
    command = [sys.executable, "-c", ENDLESS]
    with subprocess.Popen(command, stdout=terminal, stderr=terminal) as process:
        os.close(terminal)
        try:
            drawn = b""
            while b"left" not in drawn:
                drawn += os.read(screen, 4096)
            process.send_signal(signal.SIGINT)
            while b"stopped" not in drawn:
                drawn += os.read(screen, 4096)
            assert process.wait(timeout=60) == 0
        finally:
            process.kill()
            os.close(screen)
    assert re.search(rb"left *\r +\rstopped", drawn)
