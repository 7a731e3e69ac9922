"""The Snakemake process."""

import ctypes
import json
import os
import signal
import stat
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from rrgmatch.cli.launch.events import EVENTS_FILE, EventReader
from rrgmatch.cli.launch.lock import mark_unattended
from rrgmatch.cli.launch.progress import TAIL_LINES, Progress
from rrgmatch.cli.launch.screen import Screen
from rrgmatch.cli.launch.time_left import TimeLeft
from rrgmatch.study.estimates import COMMAND_VARIABLE

TICK_SECONDS = 1
_PR_SET_PDEATHSIG = 1


@dataclass(frozen=True)
class Outcome:
    """How Snakemake ended. A dry run or --unlock has status 0, but leaves the study unfinished."""

    status: int
    finished: bool = False


def run_snakemake(
    arguments: list[str], resources: list[str], out: Path, command: str, time_left: TimeLeft
) -> Outcome:
    """Run Snakemake in `out`, with its messages in logs/snakemake.log and progress on screen.

    `resources` are added to its default resources. `command` is what the user typed.
    """
    log, screen = out / "logs" / "snakemake.log", Screen(out)
    log.parent.mkdir(exist_ok=True)
    progress = Progress(out, screen, time_left, time.monotonic())
    events = EventReader(out / EVENTS_FILE)
    interrupts: list[None] = []
    ours = (str(Path.cwd()), json.dumps(resources))
    with log.open("ab") as messages, tempfile.TemporaryFile() as output:
        start = messages.tell()
        with (
            # Ctrl-C reaches Snakemake too. Stay until it has cancelled its jobs and unlocked.
            _on(signal.SIGINT, lambda: interrupts.append(None)),
            _start([*ours, *arguments], out, command, output, messages) as process,
            _on(signal.SIGHUP, lambda: _hang_up(process, out, on_slurm=bool(progress.queue))),
        ):
            _follow(process, events, progress)
        screen.close()
        output.seek(0)
        sys.stdout.writelines(line.decode(errors="replace") for line in output)
    said = log.read_bytes()[start:].decode(errors="replace")
    if process.returncode == 0:
        sys.stderr.write("" if progress.begun else said)
        return Outcome(0, progress.begun)
    tail = "\n".join(line[:300] for line in said.splitlines()[-2 * TAIL_LINES :])
    cause = "Interrupted." if interrupts else f"{progress.causes() or tail}\nSnakemake's log: {log}"
    screen.say(f"{cause}\nFinished shards are kept; the same command goes on from them.")
    return Outcome(130 if interrupts else max(process.returncode, 1))


def _start(
    arguments: list[str], out: Path, command: str, output: IO[bytes], messages: IO[bytes]
) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-m", "rrgmatch.cli.launch.start", *arguments],
        cwd=out,
        env=os.environ | {COMMAND_VARIABLE: command} | _cache_setting(out),
        stdout=output,
        stderr=messages,
        preexec_fn=_die_with_parent if sys.platform == "linux" else None,
    )


def _follow(process: subprocess.Popen[bytes], events: EventReader, progress: Progress) -> None:
    while process.returncode is None:
        with suppress(subprocess.TimeoutExpired):
            process.wait(TICK_SECONDS)
        for event in events.new_events():
            progress.take(event, time.monotonic())
        progress.show(time.monotonic())


@contextmanager
def _on(number: signal.Signals, action: Callable[[], None]) -> Iterator[None]:
    """Handle a signal for a while, unless it is the hang-up and `nohup` has it ignored."""
    before = signal.getsignal(number)
    if (number, before) != (signal.SIGHUP, signal.SIG_IGN):
        signal.signal(number, lambda *_: action())
    try:
        yield
    finally:
        signal.signal(number, before)


def _hang_up(process: subprocess.Popen[bytes], out: Path, *, on_slurm: bool) -> None:
    """The terminal is gone. A run on SLURM goes on without it, and a local one ends."""
    if not on_slurm:
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
        signal.raise_signal(signal.SIGHUP)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for descriptor in (1, 2):
        if not stat.S_ISREG(os.fstat(descriptor).st_mode):
            os.dup2(nowhere, descriptor)
    mark_unattended(out, process.pid)


def _die_with_parent() -> None:
    """Killing `rrgmatch run` must not leave Snakemake running unseen."""
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _cache_setting(out: Path) -> dict[str, str]:
    """Return the variable that moves Snakemake's cache into `out`, if the user's is read-only."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "snakemake"
    try:
        cache.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache).close()
    except OSError:
        return {"XDG_CACHE_HOME": str(out.resolve() / ".snakemake" / "cache")}
    return {}
