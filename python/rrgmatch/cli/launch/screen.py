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
        self._bar: tqdm[Never] | None = None

    def say(self, message: str, *, on_bar: bool = False) -> None:
        """Show a message everywhere, but not on a terminal whose bar says it already."""
        with suppress(OSError), self._log.open("a", encoding="utf-8") as log:
            print(time.strftime("%Y-%m-%d %H:%M:%S"), message, file=log)
        with suppress(OSError):
            output, errors = os.fstat(sys.stdout.fileno()), os.fstat(sys.stderr.fileno())
            if stat.S_ISREG(output.st_mode) and not os.path.samestat(output, errors):
                write(message, sys.stdout)
        if not (on_bar and self._terminal):
            write(message, sys.stderr)

    def draw(self, done: int, total: int, status: str) -> None:
        """Bring the terminal's bar up to date."""
        with suppress(OSError):
            if self._terminal and self._bar is None:
                width = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
                self._bar = tqdm(desc=status, total=total, bar_format=_BAR, ncols=width, nrows=24)
            if self._bar is not None:
                self._bar.n = done
                self._bar.set_description_str(status)

    def close(self) -> None:
        """Leave the bar where it stands."""
        if self._bar is not None:
            with suppress(OSError):
                self._bar.close()


def write(text: str, stream: TextIO) -> None:
    """Print some text at once, above the bar if there is one."""
    with suppress(OSError):
        tqdm.write(text, file=stream, nolock=True)
        stream.flush()
