"""Faults on a real SLURM with accounting. `make test-slurm-faults` starts one and runs this."""

import os
import pty
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from rrgmatch.study.resources import workflow_root
from slurm_cluster import (
    IMPATIENT,
    POLLING,
    STUDY,
    assert_same_tables,
    jobs_of,
    run_to_end,
    running,
    slurm,
    stall_once,
    stalled_job,
    states,
    wait_until,
    wrapped,
)
from tiny_study import TINY, shard_files

pytestmark = [pytest.mark.slurm, pytest.mark.usefixtures("own_cluster")]


@contextmanager
def limit(name, value):
    """Set a limit of the default quality of service for a while."""
    change = ("sacctmgr", "--immediate", "modify", "qos", "normal", "set")
    slurm(*change, f"{name}={value}")
    try:
        yield
    finally:
        slurm(*change, f"{name}=-1")


@contextmanager
def short_memory():
    """Have squeue forget ended jobs within seconds."""
    settings = Path(os.environ["SLURM_CONF"])
    text = settings.read_text()
    try:
        settings.write_text(text.replace("MinJobAge=3600", "MinJobAge=2"))
        slurm("scontrol", "reconfigure")
        yield
    finally:
        settings.write_text(text)
        slurm("scontrol", "reconfigure")


def test_a_submit_limit_with_plain_snakemake(out, local):
    root = workflow_root()
    command = [sys.executable, "-m", "snakemake", "--profile", "workflow/profiles/slurm", *POLLING]
    study = [str(out / "tables" / "summary.md"), "--configfile", TINY, *STUDY[1:], f"out={out}"]
    out.parent.joinpath("workflow").symlink_to(root / "workflow")
    with limit("MaxSubmitJobsPerUser", 2):
        done = subprocess.run(
            [
                *command,
                "--slurm-jobname-prefix=plain",
                "-s",
                root / "Snakefile",
                *study,
                "jobs={minutes: 0}",
            ],
            cwd=out.parent,
            capture_output=True,
            text=True,
            timeout=900,
        )
    assert done.returncode == 0, done.stderr
    assert "QOSMaxSubmitJobPerUserLimit" in done.stderr
    assert {job.name.partition("_")[0] for job in jobs_of(out.parent)} == {"plain"}
    assert states(out.parent) == ["COMPLETED"] * len(shard_files(local))
    assert_same_tables(out, local)


def test_a_submit_limit_that_other_work_fills(out, local):
    with limit("MaxSubmitJobsPerUser", 1):
        other = slurm("sbatch", "--parsable", "--hold", "--output=/dev/null", "--wrap=true")
        with running(out, "--slurm", "--account", "maths", *STUDY) as run:
            wait_until(lambda: "QOSMaxSubmitJobPerUserLimit" in run.screen)
            slurm("scancel", other)
            run.ends()
    assert [(job.state, job.account) for job in jobs_of(out)] == [("COMPLETED", "maths")] * 3
    assert_same_tables(out, local)


def test_a_partitions_time_limit(out, local):
    screen = run_to_end(out, "--slurm", "--partition=short", "--retries=0", *stall_once(), *STUDY)
    assert "ended as TIMEOUT" in screen
    assert states(out, "finite_size") == ["TIMEOUT", "COMPLETED"]
    assert {job.minutes for job in jobs_of(out)} == {1}
    assert_same_tables(out, local)


def test_a_time_limit_of_the_account_stops_the_run_until_requests_are_capped(out, local):
    with limit("MaxWall", 2):
        screen = run_to_end(out, *IMPATIENT, *STUDY, status=1)
        assert "QOSMaxWallDurationPerJobLimit" in screen
        assert "jobs.max_minutes" in screen
        assert set(states(out)) == {"CANCELLED"}
        run_to_end(out, "--slurm", *STUDY, "jobs.max_minutes=2")
    assert_same_tables(out, local)


@pytest.mark.parametrize("partition", ["test", "requeue"])
def test_preemption(out, local, partition):
    arguments = ("--slurm", "--partition", partition, "--retries=0", *stall_once(), *STUDY)
    with running(out, *arguments) as run:
        job = stalled_job(out)
        urgent = ("--partition=urgent", "--exclusive", "--nodelist", job.node, "--wait")
        slurm("sbatch", *urgent, "--output=/dev/null", "--wrap=true")
        if partition == "requeue":
            wait_until(lambda: states(out, "finite_size") == ["PENDING"])
            wait_until(lambda: "BeginTime" in (out / "logs" / "snakemake.log").read_text())
            slurm("scontrol", "update", f"job={job.id}", "StartTime=now")  # not in two minutes
        screen = run.ends()
    assert ("PREEMPTED" in screen) == (partition == "test")
    assert states(out, "finite_size") == ["PREEMPTED"] * (partition == "test") + ["COMPLETED"]
    assert_same_tables(out, local)


@pytest.mark.parametrize(("accounting", "told"), [(True, "CANCELLED by 0"), (False, "vanished")])
def test_a_job_that_squeue_has_forgotten(out, local, accounting, told):
    env = None if accounting else wrapped(out, sacct="exit 1")
    arguments = ("--slurm", "--slurm-status-command=sacct", "--latency-wait=3", *stall_once())
    with short_memory(), running(out, *arguments, *STUDY, env=env) as run:
        job = stalled_job(out)
        os.killpg(run.pid, signal.SIGSTOP)
        slurm("scancel", job.id)
        wait_until(lambda: not jobs_of(out, "finite_size"))
        os.killpg(run.pid, signal.SIGCONT)
        assert told in run.ends()
    assert_same_tables(out, local)


def test_a_failed_node(out, local):
    with running(out, "--slurm", "--slurm-no-requeue", "--retries=1", *stall_once(), *STUDY) as run:
        node = f"node={stalled_job(out).node}"
        slurm("scontrol", "update", node, "state=down", "reason=test")
        try:
            assert "NODE_FAIL" in run.ends()
        finally:
            subprocess.run(["scontrol", "update", node, "state=resume"])  # it may be back already
    assert_same_tables(out, local)


def test_the_next_run_waits_for_the_jobs_of_a_killed_one(out, local):
    with running(out, "--slurm", "--slurm-jobname-prefix=first", *stall_once(), *STUDY):
        assert stalled_job(out).name.startswith("first_rrgmatch-")
        wait_until(lambda: len(jobs_of(out)) == 3)
    # With no prefix, and packed differently, so that no job has the comment of a queued one.
    with running(out, "--slurm", *STUDY, "jobs.minutes=0") as run:
        wait_until(lambda: "in the queue already" in run.screen)
        (out / "go").touch()
        run.ends()
    assert states(out) == ["COMPLETED"] * 3
    assert_same_tables(out, local)


def test_a_run_outlives_its_terminal(out, local):
    terminal, device = pty.openpty()
    attached = dict.fromkeys(("stdin", "stdout", "stderr"), device)
    attached["preexec_fn"] = lambda: os.close(os.open(os.ttyname(device), os.O_RDWR))
    with running(out, "--slurm", "--jobs=2", *stall_once(), *STUDY, **attached) as first:
        os.close(device)
        stalled_job(out)
        os.close(terminal)  # the kernel sends the hang-up to the first process
        wait_until(lambda: "kill -INT" in (out / ".jobs" / "owner").read_text())
        os.killpg(first.pid, signal.SIGHUP)  # and a login shell sends it to them all
        with running(out, "--slurm", *STUDY) as second:
            wait_until(lambda: "lost its terminal" in second.screen)
            (out / "go").touch()
            first.ends()
            assert "shards are there" in second.ends()
    assert states(out) == ["COMPLETED"] * 3
    assert_same_tables(out, local)


def test_ctrl_c_cancels_the_jobs(out):
    with running(out, "--slurm", *stall_once(), *STUDY) as run:
        stalled_job(out)
        os.killpg(run.pid, signal.SIGINT)
        assert "Interrupted" in run.ends(130)
    wait_until(lambda: states(out, "finite_size") == ["CANCELLED"])


@pytest.mark.parametrize(
    ("arguments", "reason", "remedy"),
    [
        (["--account=biology"], "Invalid account", "sshare -U"),
        (["--account=maths lab"], "Invalid account", "sshare -U"),  # `maths` would be accepted
        (["--partition=long"], "invalid partition specified: long", "sinfo"),
        (["--slurm-qos=gold"], "Invalid qos", "--slurm-qos"),
        (["--config", "jobs.threads=64"], "PartitionConfig", "jobs.threads"),
        (["--partition=short", "--config", "population.size=1e9"], "short allows 1 min", "sweeps"),
        (["--precommand=no-such-program"], "no-such-program: command not found", "compute nodes"),
    ],
)
def test_a_study_that_cannot_finish_says_why(out, arguments, reason, remedy):
    screen = run_to_end(out, *IMPATIENT, *STUDY, *arguments, status=1)
    assert reason in screen
    assert remedy in screen
    assert not shard_files(out)


def test_a_submit_limit_of_nought_stops_the_run(out):
    with limit("MaxSubmitJobsPerUser", 0):
        screen = run_to_end(out, *IMPATIENT, *STUDY, status=1)
    assert "QOSMaxSubmitJobPerUserLimit" in screen
    assert "--account" in screen
