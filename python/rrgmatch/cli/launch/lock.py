"""Telling a live run from the lock that a killed one left behind."""

import fcntl
import os
import platform
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from rrgmatch.cli.launch.screen import PROGRESS_LOG

_UNATTENDED = Path(".jobs") / "unattended"
"""Says how to stop a run that has lost its terminal."""


@contextmanager
def claim_folder(out: Path, *, unlocking: bool) -> Iterator[None]:
    """Hold the output folder with a lock that the kernel drops when this process dies.

    The file names the host while a run lasts. If it names this host and the kernel's lock is free,
    that run is dead, and Snakemake's own lock can be removed. A run on another host may be alive,
    since not every network file system shares the kernel's locks.
    """
    try:
        (out / ".jobs").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OSError(f"cannot use {out} as the output folder: {error.strerror}") from error
    locks = out / ".snakemake" / "locks"
    with (out / ".jobs" / "owner").open("a+", encoding="utf-8") as owner:
        os.register_at_fork(after_in_child=owner.close)  # or a fork would hold the lock too
        alone = _try_lock(owner, out)
        owner.seek(0)
        if any(locks.glob("*")) and not unlocking:
            if not (alone and owner.read() == platform.node()):
                raise ValueError(
                    f"{out} is locked by a run that is going on elsewhere or was killed. If none "
                    "is going on, run this command once with --unlock, then again without."
                )
            shutil.rmtree(locks)
            print("Removed the stale lock of a killed run; its shards are kept.", file=sys.stderr)
        owner.truncate(0)
        print(platform.node(), end="", file=owner, flush=True)
        (out / _UNATTENDED).unlink(missing_ok=True)
        try:
            yield
        finally:
            (out / _UNATTENDED).unlink(missing_ok=True)


def mark_unattended(out: Path, snakemake_pid: int) -> None:
    """Let the next run know that this one goes on without a terminal."""
    text = f"`kill -INT {snakemake_pid}` on {platform.node()} stops it and cancels its jobs."
    (out / _UNATTENDED).write_text(text, encoding="utf-8")


def follow_unattended(out: Path) -> None:
    """If a run goes on without a terminal, show its progress until it ends."""
    try:
        how_to_stop = (out / _UNATTENDED).read_text(encoding="utf-8")
    except OSError:
        return
    with (
        (out / ".jobs" / "owner").open("a") as owner,
        (out / PROGRESS_LOG).open("a+", encoding="utf-8", errors="replace") as log,
    ):
        if not _is_held(owner):
            return
        print("Following a run that lost its terminal. Ctrl-C leaves it going.", file=sys.stderr)
        print(how_to_stop, file=sys.stderr)
        log.seek(0)
        sys.stderr.writelines(log.readlines()[-1:])
        while _is_held(owner):
            time.sleep(1)
            sys.stderr.write(log.read())


def _is_held(file: IO[str]) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False


def _try_lock(file: IO[str], out: Path) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise ValueError(
            f"another run is using {out}; `rrgmatch tabulate` shows what it has so far"
        ) from None
    except OSError:  # some cluster file systems have no locks
        return False
    return True
