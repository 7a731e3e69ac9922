"""A run's progress, the time left and the causes of a failure, from Snakemake's log records.

Snakemake runs in another process. There, `send` appends each record that matters to a file, as a
line of JSON: an *event*. In the process of `rrgmatch run`, `Progress` reads that file as it grows.
"""

import json
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from time import monotonic
from typing import Any

from rrgmatch.analysis.results import planned_contents
from rrgmatch.cli.launch.screen import Screen, write
from rrgmatch.cli.launch.time_left import TimeLeft, step_seconds
from rrgmatch.outputs.catalogue import panels
from rrgmatch.outputs.study import open_study
from rrgmatch.study.plan.summary import duration
from rrgmatch.study.shards.files import is_stored
from rrgmatch.study.shards.schedule import Schedule

EVENTS_FILE = Path(".jobs") / "events.jsonl"
"""Relative to the output folder, where Snakemake runs."""
FIELDS = {"event", "stats", "jobid", "job_id", "rule_name", "rule_msg", "wildcards", "log"}
FIELDS |= {"queue", "running", "notice", "stopped"}  # these are from our SLURM executor
TAIL_LINES = 12
LINE_SECONDS = (30, 600)
"""The least and the most time between two lines of progress, if no tenth of the jobs ends first."""


def send(record: Mapping[str, Any]) -> bool:
    """Append a log record's event, if it has one. Return True, so as to serve as a filter."""
    if event := {key: record[key] for key in record.keys() & FIELDS}:
        with suppress(OSError), EVENTS_FILE.open("a", encoding="utf-8") as file:
            print(json.dumps(event | {"text": record.get("msg")}, default=str), file=file)
    return True


class Progress:
    """Follows one run. A sampling job goes by its name in the plan, and any other by its rule."""

    def __init__(self, schedule: Schedule) -> None:
        self.begun = False  # whether Snakemake set out to run jobs, as it does not in a dry run
        self.answered = False  # whether the headline results have been shown
        self.queue: dict[str, Any] = {}  # the last event about SLURM's queue
        self.screen, self._out = Screen(schedule.out), schedule.out
        self._figures = len(panels(planned_contents({shard.task for shard in schedule.shards})))
        self._time_left = TimeLeft(schedule.jobs.values(), lambda s: is_stored(self._out, s))
        self._total = self._done = self._bytes_read = 0
        self._rules: set[str] = set()  # of the planned jobs. One that runs once goes when done
        self._names: dict[int, str] = {}  # by Snakemake's number for the job
        self._started: dict[str, float] = {}
        self._failed: dict[str, dict[str, Any]] = {}
        self._errors: list[str] = []
        self._stopped = ""
        self._start = self._last_line = monotonic()
        self._tenths = -1
        (self._out / EVENTS_FILE).write_bytes(b"")

    def update(self) -> None:
        """Read the new events, redraw the bar, and write a line at each tenth or after a while."""
        with (self._out / EVENTS_FILE).open("rb") as file:
            file.seek(self._bytes_read)
            *lines, _ = file.read().split(b"\n")
        for line in lines:
            self._bytes_read += len(line) + 1
            with suppress(json.JSONDecodeError):  # a full disk can cut a line short
                self._take(json.loads(line), monotonic())
        if not self._total:
            return
        now = monotonic()
        self._time_left.observe(self.queue.get("running", self._started), now)
        status = self._status(now)
        self.screen.draw(self._done, self._total, status)
        pause = min(max(LINE_SECONDS[0], (now - self._start) / 20), LINE_SECONDS[1])
        tenths = 10 * self._done // self._total
        if tenths > self._tenths or now - self._last_line >= pause:
            self.screen.say(status, on_bar=True)
            self._tenths, self._last_line = tenths, now

    def causes(self) -> str:
        """Return why the run failed, or "" if no event says."""
        causes = [self._stopped]
        if failure := next(reversed(self._failed.values()), None):
            causes += [self._last_words(failure["log"]), failure["rule_msg"]]  # SLURM's reason
        return "\n".join(filter(None, causes) if any(causes) else self._errors)

    def _take(self, event: dict[str, Any], now: float) -> None:
        match event:
            case {"event": "workflow_started"}:
                self.begun = True
            case {"event": "run_info", "stats": jobs_per_rule}:
                self._total, self._rules = jobs_per_rule.pop("total"), set(jobs_per_rule)
            case {"event": "job_info", "jobid": number, "rule_name": rule, "wildcards": wildcards}:
                job = self._names[number] = wildcards.get("job", rule)
                if self._failed.pop(job, None) and not self.queue:
                    self.screen.say("A job failed and is tried again.")
                self._started[job] = now
            case {"event": "job_finished", "job_id": number}:
                job = self._names.get(number, "")
                self._done += 1
                self._time_left.drop(job, now)
                self._started.pop(job, None)
                self._rules.discard(job)
                if job == "tables" and sys.stdout.isatty():  # the figures take longer
                    write(f"\n{open_study(self._out).headline}\n", sys.stdout)
                    self.answered = True
            case {"event": "job_error", "jobid": number}:
                job = self._names.get(number, "")
                self._started.pop(job, None)
                self._failed[job] = event
            case {"event": "error", "text": text}:
                self._errors.append(text.strip())
            case {"queue": _}:
                self.queue = event
            case {"notice": text}:
                self.screen.say(text)
            case {"stopped": text}:
                self._stopped = text

    def _status(self, now: float) -> str:
        status = f"{self._done} of {self._total} jobs done"
        if self._done < self._total:
            seconds = self._seconds_left(now)
            status += f", about {duration(seconds)} left" if seconds else ", time left unknown"
        return f"{status}; SLURM: {queue}" if (queue := self.queue.get("queue")) else status

    def _seconds_left(self, now: float) -> float | None:
        steps = {rule for rule in self._rules if not rule.startswith("sample_")}
        seconds = self._time_left.sampling_seconds(now) if self._rules - steps else 0.0
        if seconds is None or "shard" in steps:
            return None
        for step in steps:
            spent = now - self._started.get(step, now)
            seconds += max(0.0, step_seconds(step, self._figures) - spent)
        return max(1.0, seconds)

    def _last_words(self, logs: list[str]) -> str:
        """Return the end of the first of a failed job's logs that says anything."""
        for log in (self._out / name for name in logs):
            lines = log.read_text(errors="replace").splitlines() if log.is_file() else []
            if lines := [line for line in lines if not line.endswith(" planned")]:  # a shard's time
                return "\n".join([f"A job failed ({log}):", *lines[-TAIL_LINES:]])
        return ""
