"""Submitting jobs and following them to their end.

Two facts decide everything. A job is done when its shards are stored, whatever SLURM says. And no
job is submitted while one in the queue, from this run or an earlier one, is to compute any of them.
"""

import os
import re
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from time import monotonic

from rrgmatch.cli.launch.slurm import reasons
from rrgmatch.cli.launch.slurm.commands import Slurm, SlurmError, SlurmJob
from rrgmatch.study.shards.atomic import write_atomically

MAX_PREEMPTIONS = 10
"""After this many preemptions in a row with no new shard, the next one uses a retry."""
MAX_FAILURES_IN_A_ROW = 10


class CannotFinishError(Exception):
    """The study must stop. The message gives SLURM's reason and the remedy."""


@dataclass
class Attempt:
    """One of Snakemake's attempts at a job. It may take several SLURM jobs."""

    name: str  # its part and its name in the plan, and the comment of its SLURM job
    request: tuple[list[str], str]  # the options and the script for sbatch
    missing: Callable[[], set[str]]  # returns the paths of its shards that are not stored
    slurm_id: str | None = None
    missing_when_submitted: int = 0
    preemptions: int = 0
    ended_at: float | None = None
    done: bool = False
    failure: str = ""
    remedy: str = ""


@dataclass
class Dispatcher:
    """Each `poll` reads the queue once, settles the jobs that ended, and submits what it may."""

    slurm: Slurm
    out: Path
    tell: Callable[[str], None]
    patience: float  # seconds for which SLURM may fail, or a completed job's shards stay unseen
    latency: float  # seconds for which the shards of a job that SLURM forgot may stay unseen
    idle_hours: float
    stopping: bool = False

    def __post_init__(self) -> None:
        self.queued: list[SlurmJob] = []  # the folder's jobs that had not ended at the last poll
        self._lists = self.out / ".jobs" / "submitted"  # the shards of each job, for later runs
        self._troubles: dict[str, float] = {}  # when each trouble met in this poll began
        self._tell_once = cache(self.tell)
        self._refusal, self._failures, self._last_activity = "", 0, monotonic()

    def poll(self, attempts: Collection[Attempt]) -> None:
        """Mark the attempts that are done or have failed, or raise a CannotFinishError."""
        self._earlier_troubles, self._troubles = self._troubles, {}
        try:
            jobs = self.slurm.queue()
            self.queued = [job for job in jobs if not job.ended]
            if forgotten := {a.slurm_id for a in attempts if a.slurm_id} - {j.id for j in jobs}:
                jobs += [job for job in self.slurm.history(forgotten) if job.ended]
            by_id: dict[str | None, SlurmJob] = {job.id: job for job in jobs}
            for attempt in (attempt for attempt in attempts if attempt.slurm_id):
                self._follow(attempt, by_id.get(attempt.slurm_id))
            self._check_waiting()
            if waiting := [attempt for attempt in attempts if not attempt.slurm_id]:
                self._submit(waiting)
        except SlurmError as error:
            remedy = "Run the same command when SLURM answers again."
            self._endure("commands", self.patience, f"SLURM fails: {error}", remedy)
        if self._failures >= MAX_FAILURES_IN_A_ROW:
            raise CannotFinishError(f"{self._failures} jobs in a row failed and stored no shard.")
        if monotonic() - self._last_activity > 3600 * self.idle_hours:
            raise CannotFinishError(
                f"No job has run for {self.idle_hours:g} h: {self.summary() or self._refusal}\n"
                "Choose another --partition, or wait longer with --rrgmatch-slurm-idle-hours N."
            )

    def summary(self) -> str:
        """Return the queue in a few words, such as "2 running, 5 pending (Priority)"."""
        states = Counter(job.state.lower() for job in self.queued)
        text = ", ".join(f"{count} {state}" for state, count in sorted(states.items())[::-1])
        why = Counter(j.reason for j in self.queued if j.state == "PENDING" and j.reason != "None")
        return f"{text} ({why.most_common(1)[0][0]})" if why else text

    def _follow(self, attempt: Attempt, job: SlurmJob | None) -> None:
        state = job.state if job else ""
        if state not in ("PENDING", "RUNNING") and not attempt.missing():
            attempt.done, self._failures, self._last_activity = True, 0, monotonic()
        elif job and not job.ended:
            attempt.ended_at = None
        else:
            attempt.ended_at = attempt.ended_at or monotonic()
            delay = {"": self.latency, "COMPLETED": self.patience}.get(state, 0)
            if monotonic() - attempt.ended_at >= delay:
                self._settle(attempt, state, f" on {job.nodes}" if job and job.nodes else "")

    def _settle(self, attempt: Attempt, state: str, where: str) -> None:
        """Submit the rest of a job that ended with shards missing, or let the attempt fail."""
        ending = f"ended as {state}" if state else "vanished from the queue"
        fact = f"SLURM job {attempt.slurm_id} {ending}{where} with shards missing."
        stored_some = len(attempt.missing()) < attempt.missing_when_submitted
        attempt.preemptions = 0 if stored_some else attempt.preemptions + 1
        preempted = state == "PREEMPTED" and attempt.preemptions <= MAX_PREEMPTIONS
        self._last_activity = monotonic()
        if preempted or (stored_some and state in ("TIMEOUT", "NODE_FAIL", "")):
            self.tell(f"{fact} The rest is submitted again.")
            attempt.slurm_id = attempt.ended_at = None
        else:
            attempt.failure, attempt.remedy = fact, reasons.ending_remedy(state)
            self._failures += state == "FAILED" and not stored_some

    def _check_waiting(self) -> None:
        """Say why jobs wait, if that is unusual. Cancel only those that are sure never to start."""
        stuck = {}
        for job in self.queued:
            why = job.reason if job.state == "PENDING" else job.state
            remedy = reasons.obstacle_remedy(why)
            if why not in reasons.ORDINARY:
                self._tell_once(f"SLURM says of a job: {why}. {remedy or 'The run waits for it.'}")
            # With several partitions, a reason may be true of only one of them.
            if remedy and ("," not in job.partition or re.search(reasons.HELD, why)):
                stuck[job] = f"SLURM will not start job {job.id}: {why}", remedy
        # While jobs run, the study gains by going on, and their end may free an allocation.
        if any(job.state == "RUNNING" for job in self.queued):
            self._last_activity = monotonic()
        elif stuck:
            try:
                self._endure(min(stuck).id, self.patience / 5, *stuck[min(stuck)])
            except CannotFinishError:
                self.slurm.cancel(list(stuck))  # left in the queue, they would hold up the next run
                self.queued = [job for job in self.queued if job not in stuck]
                raise

    def _submit(self, attempts: list[Attempt]) -> None:
        """Submit each attempt, unless a queued job is to compute some of its shards."""
        lists = filter(os.path.isfile, (self._lists / job.comment for job in self.queued))
        taken = {shard for path in lists for shard in path.read_text("utf-8").splitlines()}
        namesakes = {job.comment: job.id for job in self.queued if job.state != "COMPLETING"}
        for attempt in (attempt for attempt in attempts if not self.stopping):
            missing = attempt.missing()
            attempt.missing_when_submitted, attempt.done = len(missing), not missing
            if not missing.isdisjoint(taken):
                attempt.slurm_id = namesakes.get(attempt.name)
                self._tell_once("Some jobs are in the queue already; they are not submitted again.")
            elif missing:
                write_atomically(self._lists / attempt.name, "\n".join(sorted(missing)))
                try:
                    attempt.slurm_id = self.slurm.submit(attempt.name, *attempt.request)
                except SlurmError as error:
                    return self._refused(str(error))
                self.queued.append(SlurmJob("", attempt.slurm_id, "PENDING"))

    def _refused(self, words: str) -> None:
        """Stop at a known obstacle. Any other refusal may pass, above all as queued jobs end."""
        self._refusal, fact = words, f"sbatch fails:\n{words}"
        if remedy := reasons.obstacle_remedy(words):
            raise CannotFinishError(f"{fact}\n{remedy}")
        is_limit = re.search(reasons.SUBMIT_LIMIT, words)
        if self.queued or (is_limit and self.slurm.user_has_jobs):
            self._tell_once(f"{fact}\nThe run keeps trying as queued jobs end.")
        else:
            remedy = reasons.NO_ROOM if is_limit else "If that passes, run the same command again."
            self._endure("commands", self.patience, fact, remedy)

    def _endure(self, kind: str, seconds: float, fact: str, remedy: str) -> None:
        """Announce a trouble when it begins, and stop the study once it has lasted `seconds`."""
        self._troubles[kind] = self._earlier_troubles.get(kind, monotonic())
        if kind not in self._earlier_troubles:
            self.tell(f"{fact}\nThe run stops if this lasts {seconds:g} s.")
        elif monotonic() - self._troubles[kind] >= seconds:
            raise CannotFinishError(f"{fact}\n{remedy}")
