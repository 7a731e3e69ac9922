"""A run's events, reduced to its progress, the time left and the causes of a failure."""

from pathlib import Path

from rrgmatch.cli.launch.events import Event
from rrgmatch.cli.launch.screen import Screen
from rrgmatch.cli.launch.time_left import TimeLeft
from rrgmatch.outputs.study import open_study
from rrgmatch.study.plan.summary import duration

TAIL_LINES = 12
LINE_SECONDS = (30, 600)
"""The least and the most time between two lines of progress, if no tenth of the jobs ends first."""


class Progress:
    """Takes in the events, and says how far the run has come whenever it is asked to `show`."""

    def __init__(self, out: Path, screen: Screen, time_left: TimeLeft, now: float) -> None:
        self.begun = False
        """Whether Snakemake set out to run jobs, as it does not in a dry run."""
        self.answered = False
        """Whether the headline results have been shown."""
        self.queue: Event | None = None
        """The last news of SLURM's queue."""
        self._out, self._screen, self._time_left = out, screen, time_left
        self._total = self._done = 0
        self._sampling = False
        self._steps: dict[str, float] = {}
        self._started: dict[str, float] = {}
        self._failed: dict[str, Event] = {}
        self._errors: list[str] = []
        self._stopped = ""
        self._start = self._last_line = now
        self._tenths = -1

    def take(self, event: Event, now: float) -> None:
        """Take in one event."""
        match event.kind:
            case "begun":
                self.begun = True
            case "planned":
                self._total = len(event.jobs)
                self._sampling = any(rule.startswith("sample_") for rule in event.jobs)
                self._steps = {rule: self._time_left.step_seconds(rule) for rule in event.jobs}
            case "started":
                if self._failed.pop(event.job, None) and not self.queue:
                    self._screen.say("A job failed and is tried again.")
                self._started[event.job] = now
            case "finished":
                self._done += 1
                self._time_left.drop(event.job, now)
                for table in (self._started, self._steps):
                    table.pop(event.job, None)
                if event.job == "tables" and self._screen.watched:  # the figures take longer
                    self._screen.answer(open_study(self._out).headline)
                    self.answered = True
            case "failed":
                self._started.pop(event.job, None)
                self._failed[event.job] = event
            case "queue":
                self.queue = event
            case "notice":
                self._screen.say(event.text)
            case "stopped":
                self._stopped = event.text
            case "error":
                self._errors.append(event.text.strip())

    def show(self, now: float) -> None:
        """Redraw the bar, and write a line at each tenth of the jobs or after a while."""
        if not self._total:
            return
        self._time_left.observe(self.queue.jobs if self.queue else self._started, now)
        status = self._status(now)
        self._screen.draw(self._done, self._total, status)
        pause = min(max(LINE_SECONDS[0], (now - self._start) / 20), LINE_SECONDS[1])
        tenths = 10 * self._done // self._total
        if tenths > self._tenths or now - self._last_line >= pause:
            self._screen.record(status)
            self._tenths, self._last_line = tenths, now

    def causes(self) -> str:
        """Return why the run failed, or "" if no event says."""
        failure = next(reversed(self._failed.values()), None)
        causes = [self._stopped, self._describe(failure) if failure else ""]
        return "\n".join(filter(None, causes) if any(causes) else self._errors)

    def _status(self, now: float) -> str:
        status = f"{self._done} of {self._total} jobs done"
        if self._done < self._total:
            seconds = self._seconds_left(now)
            status += f", about {duration(seconds)} left" if seconds else ", time left unknown"
        return f"{status}; SLURM: {self.queue.text}" if self.queue and self.queue.text else status

    def _seconds_left(self, now: float) -> float | None:
        sampling = self._time_left.sampling_seconds(now) if self._sampling else 0.0
        if sampling is None or "shard" in self._steps:
            return None
        steps = (seconds - (now - self._started.get(r, now)) for r, seconds in self._steps.items())
        return max(1.0, sampling + sum(max(0.0, seconds) for seconds in steps))

    def _describe(self, failure: Event) -> str:
        """Return SLURM's reason, and the end of the first of the job's logs that says anything."""
        for log in (self._out / name for name in failure.logs):
            lines = log.read_text(errors="replace").splitlines() if log.is_file() else []
            if lines := [line for line in lines if not line.endswith(" planned")]:  # a shard's time
                report = [f"A job failed ({log}):", *lines[-TAIL_LINES:], failure.text]
                return "\n".join(report).rstrip()
        return failure.text
