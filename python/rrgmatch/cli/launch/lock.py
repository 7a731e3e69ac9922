"""Telling a live run from the lock that a killed one left behind."""

import fcntl
import platform
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO


@contextmanager
def claim_folder(out: Path, *, unlocking: bool) -> Iterator[None]:
    """Hold the output folder with a lock that the kernel drops when this process dies.

    The file names the host while a run lasts. If it names this host and the kernel's lock is free,
    that run is dead, and Snakemake's own lock can be removed. Of another host we know nothing.
    """
    try:
        (out / ".jobs").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OSError(f"cannot use {out} as the output folder: {error.strerror}") from error
    locks = out / ".snakemake" / "locks"
    with (out / ".jobs" / "owner").open("a+", encoding="utf-8") as owner:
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
        yield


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
