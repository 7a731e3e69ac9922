"""The Snakemake process."""

import os
import signal
import stat
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from multiprocessing.process import BaseProcess
from pathlib import Path

from rrgmatch.cli.launch.events import EVENTS_FILE, EventReader
from rrgmatch.cli.launch.forks import JobServer, fork
from rrgmatch.cli.launch.lock import mark_unattended
from rrgmatch.cli.launch.progress import TAIL_LINES, Progress
from rrgmatch.cli.launch.screen import Screen
from rrgmatch.cli.launch.time_left import TimeLeft
from rrgmatch.study.estimates import COMMAND_VARIABLE

TICK_SECONDS = 1


@dataclass(frozen=True)
class Outcome:
    """How Snakemake ended. A dry run or --unlock has status 0, but leaves the study unfinished."""

    status: int
    finished: bool = False
    answered: bool = False
    """Whether the headline results were shown on the way."""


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
    variables = os.environ | {COMMAND_VARIABLE: command} | _cache_setting(out)
    with log.open("ab") as messages, tempfile.TemporaryFile() as output:
        start, streams = messages.tell(), (output.fileno(), messages.fileno())
        # Ctrl-C reaches Snakemake too. Stay until it has cancelled its jobs and unlocked.
        with _on(signal.SIGINT, lambda: interrupts.append(None)), closing(JobServer()) as server:
            work = partial(_snakemake, arguments, Path.cwd(), resources, server.address)
            process = fork(work, out, variables, streams)
            with _on(signal.SIGHUP, lambda: _hang_up(process, out, on_slurm=bool(progress.queue))):
                status = _follow(process, server, events, progress)
        screen.close()
        output.seek(0)
        sys.stdout.writelines(line.decode(errors="replace") for line in output)
    said = log.read_bytes()[start:].decode(errors="replace")
    if status == 0:
        sys.stderr.write("" if progress.begun else said)
        return Outcome(0, progress.begun, progress.answered)
    tail = "\n".join(line[:300] for line in said.splitlines()[-2 * TAIL_LINES :])
    cause = "Interrupted." if interrupts else f"{progress.causes() or tail}\nSnakemake's log: {log}"
    screen.say(f"{cause}\nFinished shards are kept; the same command goes on from them.")
    return Outcome(130 if interrupts else max(status, 1))


def _snakemake(arguments: list[str], folder: Path, resources: list[str], relay: str) -> None:
    from rrgmatch.cli.launch.start import start  # slow, and needed in the fork alone

    start(arguments, folder, resources, relay)


def _follow(
    process: BaseProcess, server: JobServer, events: EventReader, progress: Progress
) -> int:
    """Serve Snakemake's jobs and show its progress, and return its exit status."""
    while True:
        server.serve(TICK_SECONDS, until=process)
        status = process.exitcode
        for event in events.new_events():
            progress.take(event, time.monotonic())
        progress.show(time.monotonic())
        if status is not None:
            return status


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


def _hang_up(process: BaseProcess, out: Path, *, on_slurm: bool) -> None:
    """The terminal is gone. A run on SLURM goes on without it, and a local one ends."""
    if not on_slurm:
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
        signal.raise_signal(signal.SIGHUP)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for descriptor in (1, 2):
        if not stat.S_ISREG(os.fstat(descriptor).st_mode):
            os.dup2(nowhere, descriptor)
    mark_unattended(out, process.pid or 0)


def _cache_setting(out: Path) -> dict[str, str]:
    """Return the variable that moves Snakemake's cache into `out`, if the user's is read-only."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "snakemake"
    try:
        cache.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache).close()
    except OSError:
        return {"XDG_CACHE_HOME": str(out.resolve() / ".snakemake" / "cache")}
    return {}
