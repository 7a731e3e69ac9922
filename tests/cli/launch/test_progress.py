"""The time left, and where it is shown."""

import heapq
import os
import pty
import sys

import numpy as np
import pytest
from rrgmatch.cli.launch.progress import EVENTS_FILE, Progress, send
from rrgmatch.cli.launch.screen import PROGRESS_LOG, Screen
from rrgmatch.cli.launch.time_left import TimeLeft
from rrgmatch.study.plan.grid import plan_shards
from rrgmatch.study.plan.jobs import pack_jobs
from rrgmatch.study.shards.schedule import Schedule
from tiny_study import tiny_config


def simulate(jobs, workers, slowness):
    """Return when each job starts and ends, and when each shard is stored."""
    random, free, spans, stored = np.random.default_rng(1), [0.0] * workers, {}, {}
    for job in jobs:
        start = now = heapq.heappop(free)
        for shard in job.shards:
            now += slowness * shard.task.cpu_seconds / job.threads * random.uniform(0.7, 1.3)
            stored[shard] = now
        spans[job.name] = (start, now)
        heapq.heappush(free, now)
    return spans, stored


@pytest.mark.parametrize(("workers", "slowness", "threads"), [(2, 3, 1), (5, 0.5, 2), (200, 2, 1)])
def test_the_time_left_follows_the_speed_of_the_machine(workers, slowness, threads):
    shards = plan_shards(tiny_config(swaps={"seeds": 100, "samples": 2e6}))
    jobs = pack_jobs([s for s in shards if s.task.part.name == "swaps"], 10, threads)
    spans, stored = simulate(jobs, workers, slowness)
    end, now, ratios = max(stored.values()), 0, []
    time_left = TimeLeft(jobs, lambda shard: stored[shard] <= now)
    assert time_left.sampling_seconds(now) is None
    for now in np.linspace(0, end, 1000):
        time_left.observe([name for name, (a, b) in spans.items() if a <= now < b], now)
        if 0.25 * end < now < 0.75 * end:
            ratios.append(time_left.sampling_seconds(now) / (end - now))
    assert 1 / 1.3 < min(ratios) < max(ratios) < 1.3
    for name in spans:
        time_left.drop(name, end)
    assert time_left.sampling_seconds(end) == 0


def test_an_event_is_read_once_it_is_whole_and_a_damaged_one_is_skipped(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    EVENTS_FILE.parent.mkdir()
    progress = Progress(Schedule(tiny_config(out=".")))
    for piece, shown in [('{"notice": "wh', ""), ('ole"}\n', "whole\n"), ('{"notice": "cut', "")]:
        with EVENTS_FILE.open("a") as file:
            file.write(piece)
        progress.update()
        assert capsys.readouterr().err == shown
    for text in ("lost with the damaged line", "next"):
        send({"notice": text})
    progress.update()
    assert capsys.readouterr().err == "next\n"


@pytest.mark.parametrize("same_file", [False, True])
def test_progress_reaches_a_terminal_a_redirected_output_and_the_log(
    tmp_path, monkeypatch, same_file
):
    (tmp_path / PROGRESS_LOG).parent.mkdir()
    terminal, device = pty.openpty()
    with (tmp_path / "run.log").open("w") as file, os.fdopen(device, "w") as tty:
        monkeypatch.setattr(sys, "stdout", file)
        monkeypatch.setattr(sys, "stderr", file if same_file else tty)
        screen = Screen(tmp_path)
        screen.draw(1, 2, "about 3 min left")
        screen.say("about 3 min left", on_bar=True)
        screen.close()
        assert same_file or b"about 3 min left" in os.read(terminal, 4096)
        monkeypatch.undo()
    os.close(terminal)
    assert (tmp_path / "run.log").read_text() == "about 3 min left\n"
    assert (tmp_path / PROGRESS_LOG).read_text().endswith(" about 3 min left\n")
