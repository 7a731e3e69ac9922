"""Snakemake's messages, reduced to a progress bar and the causes of failures."""

import re
import sys
from pathlib import Path
from typing import Never

from tqdm import tqdm

_TOTAL = re.compile(r"total\s+(\d+)\s*$")
_STEPS = re.compile(r"(\d+) of (\d+) steps")
_FAILED_LOG = re.compile(r"\s+log: (\S+\.log)(?:, (.+))? \(check log file")
_BAR = "{percentage:3.0f}% |{bar}| {n}/{total} jobs, {elapsed} elapsed"
_TAIL_LINES = 12


class Progress:
    """Follows Snakemake line by line: a bar on a terminal, else a line for each tenth."""

    def __init__(self, out: Path) -> None:
        self.out = out
        self.lines: list[str] = []
        self.failed_logs: list[Path] = []
        self.finished = False
        self._bar: tqdm[Never] | None = None
        self._tenths = 0

    def read(self, line: str) -> None:
        """Take in one line."""
        self.lines.append(line)
        if line.startswith("Nothing to be done"):
            self.finished = True
        elif (total := _TOTAL.match(line)) and self._bar is None and sys.stderr.isatty():
            self._bar = tqdm(total=int(total[1]), bar_format=_BAR, ncols=72, nrows=24)
        elif steps := _STEPS.match(line):
            self._advance(int(steps[1]), int(steps[2]))
        elif failed := _FAILED_LOG.match(line):
            self.failed_logs = [self.out / log for log in failed.groups() if log]
        elif line.startswith("Trying to restart job"):
            tqdm.write("A job failed and is being tried again.", file=sys.stderr)

    def close(self) -> None:
        """Leave the bar where it stands."""
        if self._bar is not None:
            self._bar.close()

    def causes(self) -> str:
        """Return the end of the last failed job's log, or else of SLURM's or Snakemake's."""
        for log in self.failed_logs:
            lines = log.read_text(errors="replace").splitlines() if log.is_file() else []
            if lines := [line for line in lines if not line.endswith(" planned")]:
                return "\n".join([f"A job failed ({log}):", *lines[-_TAIL_LINES:]])
        return "\n".join(line.rstrip()[:300] for line in self.lines[-2 * _TAIL_LINES :])

    def _advance(self, done: int, total: int) -> None:
        self.finished = done == total
        if self._bar is not None:
            self._bar.update(done - self._bar.n)
        elif 10 * done // total > self._tenths:
            self._tenths = 10 * done // total
            print(f"{done} of {total} jobs done", file=sys.stderr)
