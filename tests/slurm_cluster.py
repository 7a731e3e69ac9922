"""Running a tiny study on the SLURM that scripts/with-slurm starts, and meddling with its jobs."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
from collections import namedtuple
from contextlib import contextmanager, suppress

from rrgmatch.study.plan.grid import plan_shards
from tiny_study import numbers, run_command, tiny_config

# Three sampling jobs: finite_size, complete and population.
STUDY = (
    *("tables", "--config", "finite_size={problems: fmp}"),
    *("large_z=false", "cycles=false", "swaps=false"),
)
POLLING = ("--slurm-init-seconds-before-status-checks=1",)

IMPATIENT = ("--slurm", "--rrgmatch-slurm-patience=10")

_FIELDS = "id state minutes megabytes cpus node account feature name comment"
QueuedJob = namedtuple("QueuedJob", _FIELDS)


def slurm(*command):
    return subprocess.check_output(command, text=True).strip()


def jobs_of(out, part=""):
    """Return the jobs, ended or not, that ran in a folder, oldest first."""
    text = slurm("squeue", "-h", "--states=all", "--sort=i", "-o%i|%T|%l|%m|%C|%N|%a|%f|%j|%k|%Z")
    rows = (line.split("|") for line in text.splitlines())
    return [
        QueuedJob(job, state, int(limit.split(":")[0]), int(memory[:-1]), int(cpus), *rest)
        for job, state, limit, memory, cpus, *rest, folder in (r for r in rows if r[-1] == str(out))
        if rest[-1].startswith(part)
    ]


def states(out, part=""):
    return [job.state for job in jobs_of(out, part)]


def wait_until(condition, seconds=400):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.2)
    return value


def wrapped(out, **scripts):
    """An environment with scripts in place of SLURM's commands, which they reach as $real."""
    for program, script in scripts.items():
        path = out.with_name(program)
        path.write_text(f"#!/bin/sh\nreal={shlex.quote(shutil.which(program))}\n{script}\n")
        path.chmod(0o755)
    return os.environ | {"PATH": f"{out.parent}:{os.environ['PATH']}"}


def stall_once():
    """Arguments with which the first job of finite_size stores one shard, then waits for `go`."""
    shard = plan_shards(tiny_config(finite_size={"problems": "fmp"}))[0]
    compute = shlex.join([sys.executable, "-m", "rrgmatch.study.shards.compute", ".", "1"])
    return (
        "--precommand",
        f'if tail -n 1 "$0" | grep -q finite_size/ && ! test -e stalled; then {compute} '
        f"{shard.path}; touch stalled; until test -e go; do sleep 0.2; done; fi",
    )


def stalled_job(out):
    wait_until((out / "stalled").exists)
    [job] = jobs_of(out, "finite_size")
    return job


class Run(subprocess.Popen):
    """`rrgmatch run`, whose messages go to a file."""

    def __init__(self, out, *arguments, **options):
        self.file = out.with_name(f"screen-{time.monotonic_ns()}")
        with self.file.open("w") as file:
            options = {"stdout": file, "stderr": file, "start_new_session": True} | options
            super().__init__(run_command(out, *POLLING, *arguments), **options)

    @property
    def screen(self):
        return self.file.read_text()

    def ends(self, status=0):
        assert self.wait(timeout=900) == status, self.screen
        assert "Traceback" not in self.screen
        return self.screen


@contextmanager
def running(out, *arguments, **options):
    with Run(out, *arguments, **options) as run:
        try:
            yield run
        finally:
            with suppress(ProcessLookupError):
                os.killpg(run.pid, signal.SIGKILL)


def run_to_end(out, *arguments, status=0, **options):
    with running(out, *arguments, **options) as run:
        return run.ends(status)


def assert_same_tables(out, local):
    tables = sorted(path.name for path in (local / "tables").glob("*.csv"))
    assert len(tables) > 3
    for table in tables:
        assert numbers(out, table) == numbers(local, table), table
