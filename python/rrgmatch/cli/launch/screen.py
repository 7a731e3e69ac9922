"""Where a run's messages go: the terminal, a file that it is redirected to, and the study's log."""

import os
import stat
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Never, TextIO

from tqdm import tqdm

PROGRESS_LOG = Path("logs") / "progress.log"
_BAR = "|{bar:12}| {elapsed} elapsed, {desc}"
# Jobs start as copies of this process, which is unsafe once tqdm has started its own thread.
tqdm.monitor_interval = 0


class Screen:
    """A terminal gets a bar, and files and pipes get lines. A lost terminal is no error."""

    def __init__(self, out: Path) -> None:
        self._log = out / PROGRESS_LOG
        self._terminal = sys.stderr.isatty()
        self._files = [sys.stdout] if _is_separate_file(sys.stdout) else []
        self._bar: tqdm[Never] | None = None

    def say(self, message: str) -> None:
        """Show a message everywhere."""
        if self._terminal:
            with suppress(OSError):
                tqdm.write(message, file=sys.stderr)
        self.record(message)

    @property
    def watched(self) -> bool:
        """Whether the results go to a terminal."""
        return sys.stdout.isatty()

    def answer(self, results: str) -> None:
        """Print results above the bar."""
        with suppress(OSError):
            tqdm.write(f"\n{results}\n", file=sys.stdout)

    def record(self, message: str) -> None:
        """Show a message everywhere but on the terminal."""
        with suppress(OSError), self._log.open("a", encoding="utf-8") as log:
            print(time.strftime("%Y-%m-%d %H:%M:%S"), message, file=log)
        for stream in self._files if self._terminal else [*self._files, sys.stderr]:
            with suppress(OSError):
                print(message, file=stream, flush=True)

    def draw(self, done: int, total: int, status: str) -> None:
        """Bring the terminal's bar up to date."""
        if self._terminal:
            with suppress(OSError):
                if self._bar is None:
                    width = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
                    self._bar = tqdm(
                        desc=status, total=total, bar_format=_BAR, ncols=width, nrows=24
                    )
                self._bar.n = done
                self._bar.set_description_str(status)

    def close(self) -> None:
        """Leave the bar where it stands."""
        if self._bar is not None:
            with suppress(OSError):
                self._bar.close()


def _is_separate_file(stream: TextIO) -> bool:
    """Return whether a stream goes to a file, and to another one than the standard error."""
    try:
        own, errors = os.fstat(stream.fileno()), os.fstat(sys.stderr.fileno())
    except OSError:
        return False
    return stat.S_ISREG(own.st_mode) and not os.path.samestat(own, errors)
