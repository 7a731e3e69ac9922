"""Watching over Snakemake's process: its output, its local jobs, Ctrl-C and a lost terminal."""

import os
import signal
import stat
import sys
import tempfile
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from typing import TextIO

from rrgmatch.cli.launch.forks import JobServer, fork
from rrgmatch.cli.launch.lock import mark_unattended
from rrgmatch.cli.launch.progress import TAIL_LINES, Progress
from rrgmatch.cli.launch.start import snakemake_arguments, start
from rrgmatch.study.shards.schedule import Schedule


def run_snakemake(options: Namespace, schedule: Schedule, progress: Progress, lock: TextIO) -> int:
    """Run Snakemake with its messages in logs/snakemake.log, and return the exit status."""
    log, status = schedule.out / "logs" / "snakemake.log", None
    log.parent.mkdir(exist_ok=True)
    work = partial(start, snakemake_arguments(options, schedule), options, schedule.out)
    interrupts: list[None] = []
    with log.open("ab") as messages, tempfile.TemporaryFile() as output:
        earlier = messages.tell()
        # Ctrl-C reaches Snakemake too. Stay until it has cancelled its jobs and unlocked.
        with _on(signal.SIGINT, lambda: interrupts.append(None)), closing(JobServer()) as server:
            process = fork(partial(work, server.address), [output.fileno(), messages.fileno()])
            with _on(signal.SIGHUP, partial(_hang_up, progress, lock, process.pid or 0)):
                while status is None:
                    server.serve(seconds=1, until=process)
                    status = process.exitcode
                    progress.update()
        progress.screen.close()
        output.seek(0)
        sys.stdout.writelines(line.decode(errors="replace") for line in output)
    said = log.read_bytes()[earlier:].decode(errors="replace")
    if status == 0:
        sys.stderr.write("" if progress.begun else said)
        return 0
    tail = "\n".join(line[:300] for line in said.splitlines()[-2 * TAIL_LINES :])
    cause = "Interrupted." if interrupts else f"{progress.causes() or tail}\nSnakemake's log: {log}"
    progress.screen.say(f"{cause}\nFinished shards are kept; the same command goes on from them.")
    return 130 if interrupts else max(status, 1)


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


def _hang_up(progress: Progress, lock: TextIO, snakemake_pid: int) -> None:
    """The terminal is gone. A run on SLURM goes on without it, and a local one ends."""
    if not progress.queue:
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
        signal.raise_signal(signal.SIGHUP)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for descriptor in (1, 2):
        if not stat.S_ISREG(os.fstat(descriptor).st_mode):
            os.dup2(nowhere, descriptor)
    mark_unattended(lock, snakemake_pid)
