"""One run at a time in an output folder.

A run holds the file .jobs/owner with a lock that the kernel drops when the run dies. The first line
names the run's host. A second line, added if the run loses its terminal, says how to stop it.
"""

import fcntl
import os
import platform
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal, TextIO

from rrgmatch.cli.launch.screen import PROGRESS_LOG


@contextmanager
def claim_folder(out: Path, *, unlocking: bool) -> Iterator[TextIO]:
    """Hold the output folder, and remove the lock of a Snakemake that was killed on this host.

    A run on another host may be alive, since not every network file system shares kernel locks.
    """
    try:
        (out / ".jobs").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OSError(f"cannot use {out} as the output folder: {error.strerror}") from error
    locks = out / ".snakemake" / "locks"
    with (out / ".jobs" / "owner").open("a+", encoding="utf-8") as owner:
        os.register_at_fork(after_in_child=owner.close)  # or a fork would hold the lock too
        owner.seek(0)
        host, *how_to_stop = owner.read().splitlines() or [""]
        if _try_lock(owner) == "taken":
            if not how_to_stop:
                hint = "`rrgmatch tabulate` shows what it has so far"
                raise ValueError(f"another run is using {out}; {hint}")
            _follow(out, owner, how_to_stop[0])
        if any(locks.glob("*")) and not unlocking:
            if _try_lock(owner) != "ours" or host != platform.node():
                raise ValueError(
                    f"{out} is locked by a run that is going on elsewhere or was killed. If none "
                    "is going on, run this command once with --unlock, then again without."
                )
            shutil.rmtree(locks)
            print("Removed the stale lock of a killed run; its shards are kept.", file=sys.stderr)
        owner.truncate(0)
        print(platform.node(), file=owner, flush=True)
        yield owner


def mark_unattended(owner: TextIO, snakemake_pid: int) -> None:
    """Let the next run know that this one goes on without a terminal."""
    how_to_stop = f"`kill -INT {snakemake_pid}` on {platform.node()} stops it and cancels its jobs."
    print(how_to_stop, file=owner, flush=True)
    os.fsync(owner.fileno())  # so that another login node sees it too


def _follow(out: Path, owner: TextIO, how_to_stop: str) -> None:
    """Show the progress of a run that has no terminal, until it ends."""
    print("Following a run that lost its terminal. Ctrl-C leaves it going.", file=sys.stderr)
    print(how_to_stop, file=sys.stderr)
    with (out / PROGRESS_LOG).open("a+", encoding="utf-8", errors="replace") as log:
        log.seek(0)
        sys.stderr.writelines(log.readlines()[-1:])
        while _try_lock(owner) == "taken":
            time.sleep(1)
            sys.stderr.write(log.read())


def _try_lock(file: TextIO) -> Literal["ours", "taken", "unknown"]:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # some cluster file systems have no locks
        return "taken" if isinstance(error, BlockingIOError) else "unknown"
    return "ours"
