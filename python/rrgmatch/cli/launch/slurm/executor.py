"""Snakemake's SLURM executor, with our `Dispatcher` in place of its submitting and polling.

The stock plugin still declares the --slurm-* flags, chooses the partition and tidies the logs. A
job runs the rule's command itself, with no Snakemake around it, so it needs neither the home
folder nor any temporary file of the run that submitted it. The `extra` of a logged message is for
`progress.py`.
"""

import math
import shlex
import time
import traceback
from argparse import Namespace
from collections.abc import AsyncIterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import snakemake_executor_plugin_slurm as stock
from snakemake_interface_common.exceptions import WorkflowError
from snakemake_interface_executor_plugins.executors.base import SubmittedJobInfo
from snakemake_interface_executor_plugins.registry import ExecutorPluginRegistry
from snakemake_interface_executor_plugins.settings import ExecutorSettingsBase

from rrgmatch.cli.launch.slurm.commands import Slurm, SlurmError, check_slurm_folder
from rrgmatch.cli.launch.slurm.dispatcher import Attempt, CannotFinishError, Dispatcher


@dataclass
class ExecutorSettings(ExecutorSettingsBase):  # type: ignore[misc]
    """Our two settings. Any other is looked up among the stock plugin's."""

    patience: int = field(default=300, metadata={"help": "Seconds for which SLURM may fail."})
    idle_hours: float = field(default=48, metadata={"help": "Hours for which no job may run."})
    status_command = None  # silences the stock plugin's advice on this flag, which we do not use

    def __post_init__(self) -> None:
        # Snakemake hands a plugin only the flags that bear its name. To get the --slurm-* flags
        # too, we look for its parsed command line among the variables of our callers.
        held = (v for frame, _ in traceback.walk_stack(None) for v in frame.f_locals.values())
        flags = next((v for v in held if type(v) is Namespace and "slurm_qos" in v), None)
        plugin = ExecutorPluginRegistry().get_plugin("slurm")
        self._stock = plugin.get_settings(flags) if flags else stock.ExecutorSettings()

    def __getattr__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "_stock"), name)


class Executor(stock.Executor):  # type: ignore[misc]
    """`run_jobs` only notes the jobs. `check_active_jobs`, in another thread, does the rest."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self.schedule = self.workflow.globals["SCHEDULE"]
        self._started = self._next_poll = time.monotonic()
        self._reported: dict[str, Any] = {}
        self._time_limit = cache(self._read_time_limit)

    @cached_property
    def dispatcher(self) -> Dispatcher:
        """The dispatcher, for the cluster that the jobs' resources name."""
        first: Any = next((j.resources for j in self.dag.needrun_jobs() if not j.is_local), {})
        cluster = first.get("cluster") or first.get("clusters") or first.get("slurm_cluster")
        out, settings = self.schedule.out, self.executor_settings
        slurm = Slurm(out, cluster or "", settings.jobname_prefix)
        self.run_uuid = slurm.name  # by which the stock plugin's efficiency report finds the jobs
        latency = self.workflow.execution_settings.latency_wait
        return Dispatcher(slurm, out, self._tell, settings.patience, latency, settings.idle_hours)

    def run_jobs(self, jobs: list[Any]) -> None:
        """Take each job by itself: the stock plugin's job arrays can deadlock."""
        try:
            for job, attempt in [(job, self._attempt(job)) for job in jobs]:
                self.run_job_pre(job)
                self.report_job_submission(SubmittedJobInfo(job, aux=attempt), register_job=False)
        except (ValueError, OSError, SlurmError, WorkflowError) as error:
            self._stop(str(error))

    async def check_active_jobs(self, active_jobs: list[Any]) -> AsyncIterator[Any]:
        """Poll if it is time to, report the jobs that ended, and yield the others."""
        self.next_seconds_between_status_checks = 0.2  # between calls; polls are far rarer
        if active_jobs and not self.dispatcher.stopping and time.monotonic() >= self._next_poll:
            self._poll([info.aux for info in active_jobs])
        for info in active_jobs:
            attempt, log = info.aux, self.slurm_logdir / f"{info.aux.slurm_id}.log"
            if attempt.done:
                if not self.executor_settings.keep_successful_logs:
                    log.unlink(missing_ok=True)
                self.report_job_success(info)
            elif attempt.failure:
                again = info.job.attempt <= info.job.restart_times
                self._tell(attempt.failure + " It is tried again." * again)
                info.job.log_error(f"{attempt.failure} {attempt.remedy}", aux_logs=[str(log)])
                self.workflow.scheduler.error_callback(info.job)
            else:
                yield info

    def cancel(self) -> None:
        """Cancel the folder's jobs after Ctrl-C, once the other thread can submit no more."""
        self.dispatcher.stopping, slurm = True, self.dispatcher.slurm
        self.shutdown()
        try:
            slurm.cancel([job for job in slurm.queue() if not job.ended])
        except SlurmError as error:
            self._tell(f"{error}\nJobs may be left: `scancel --name {slurm.name}` cancels them.")

    def _attempt(self, job: Any) -> Attempt:
        remote = self.workflow.remote_execution_settings
        if job.is_group() or remote.immediate_submit:
            raise ValueError("rrgmatch takes neither --groups nor --immediate-submit on SLURM.")
        check_slurm_folder(self.slurm_logdir)
        for folder in (*(Path(log).parent for log in job.log), self.slurm_logdir):
            folder.mkdir(parents=True, exist_ok=True)
        (self.slurm_logdir / ".keep").touch()  # the stock plugin deletes the folder if it is empty
        threads = " ".join(f"{lib}_NUM_THREADS={job.threads}" for lib in ("OMP", "OPENBLAS", "MKL"))
        start = f"#!/bin/bash\nset -e\ncd {shlex.quote(str(Path.cwd()))}\nexport {threads}"
        request = self._options(job), f"{start}\n{remote.precommand or ''}\n{job.shellcmd}\n"
        planned = self.schedule.job(job.wildcards_dict)
        name = f"{planned.part.name}/{planned.name}"
        return Attempt(name, request, lambda: {shard.path for shard in self._missing(job)})

    def _missing(self, job: Any) -> list[Any]:
        # Every Snakemake in this environment imports this module, so import the study late.
        from rrgmatch.study.shards.files import is_stored

        out, shards = self.schedule.out, self.schedule.job(job.wildcards_dict).shards
        return [s for s in shards if not is_stored(out, s, this_version=job.name == "shard")]

    def _options(self, job: Any) -> list[str]:
        """Return sbatch's options for the job's resources and the --slurm-* flags."""
        settings, resource = self.executor_settings, job.resources.get
        partition = "".join(shlex.split(self.get_partition_arg(job))[1:])
        qos = str(settings.qos or resource("qos") or "")
        values = {name: resource(name) for name in ("constraint", "nodes", "gres")} | {
            "account": not settings.no_account and resource("slurm_account"),
            "partition": partition,
            "qos": qos,
            "reservation": settings.reservation,
            "exclude": (settings.exclude_failed_nodes or "").replace(" ", ""),
            "time": min(resource("runtime"), self._time_limit(partition, qos) or math.inf),
            "mem": not resource("mem_mb_per_cpu") and resource("mem_mb"),
            "mem-per-cpu": resource("mem_mb_per_cpu"),
            "ntasks": resource("tasks") or 1,
            "cpus-per-task": max(0, resource("cpus_per_task") or job.threads),
            "output": self.slurm_logdir.resolve() / "%j.log",
            "chdir": Path.cwd(),
            "export": "ALL",
        }
        options = [f"--{name}={value}" for name, value in values.items() if value]
        options += ["--requeue"] * settings.requeue + ["--no-requeue"] * settings.no_requeue
        return options + shlex.split(resource("slurm_extra") or "")

    def _read_time_limit(self, partition: str, qos: str) -> int | None:
        """Return a partition's time limit, having checked that each shard can finish in time."""
        from rrgmatch.study.plan.jobs import check_time_limit

        limit = self.dispatcher.slurm.time_limit(partition, qos) if partition else None
        settings = self.schedule.config["jobs"]
        limits = {f"partition {partition}": limit, "jobs.max_minutes": settings.get("max_minutes")}
        source = min(limits, key=lambda key: limits[key] or math.inf)
        shards = (s for j in self.dag.needrun_jobs() if not j.is_local for s in self._missing(j))
        if (minutes := limits[source]) and (
            warning := check_time_limit(shards, settings["threads"], minutes, source)
        ):
            self._tell(warning)
        return limit

    def _poll(self, attempts: list[Attempt]) -> None:
        """Poll, report the queue, and set the next poll: soon at first, and sparing later."""
        try:
            self.dispatcher.poll(attempts)
        except (CannotFinishError, OSError) as error:
            self._stop(str(error))
        queued = self.dispatcher.queued
        running = sorted(job.comment.rpartition("/")[2] for job in queued if job.state == "RUNNING")
        if (event := {"queue": self.dispatcher.summary(), "running": running}) != self._reported:
            self.logger.info(f"In SLURM's queue: {event['queue'] or 'no job'}", extra=event)
            self._reported = event
        now, longest = time.monotonic(), self.executor_settings.init_seconds_before_status_checks
        self._next_poll = now + min(longest, max(2, (now - self._started) / 10))

    def _tell(self, message: str) -> None:
        self.logger.warning(message, extra={"notice": message})

    def _stop(self, message: str) -> None:
        """End the run. Jobs that can still finish stay in the queue, for the next run to use."""
        self.dispatcher.stopping = True
        if left := self.dispatcher.summary():
            command = f"scancel --name {self.dispatcher.slurm.name}"
            message += f"\nStill in the queue: {left}. `{command}` cancels them."
        self.logger.info("Stopping.", extra={"stopped": message})
        self.workflow.scheduler.executor_error_callback(WorkflowError(message))
