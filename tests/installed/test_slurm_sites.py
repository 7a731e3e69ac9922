"""The ways of other clusters, staged on a real SLURM. `make test-slurm-faults` runs this too."""

import re
import time
from contextlib import contextmanager

import pytest
from slurm_cluster import (
    IMPATIENT,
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
from tiny_study import AWKWARD_NAME, numbers, run_study, shard_files

pytestmark = [pytest.mark.slurm, pytest.mark.usefixtures("own_cluster")]

SAMPLING = ("estimates", *STUDY[1:])
"""The same three jobs, with no fits after them."""


@contextmanager
def partition(*settings):
    """A partition named `own`, for a while."""
    slurm("scontrol", "create", "PartitionName=own", "Nodes=ALL", *settings)
    try:
        yield "--partition=own"
    finally:
        slurm("scancel", "--partition=own")
        wait_until(lambda: not slurm("squeue", "--noheader"))
        slurm("scontrol", "delete", "PartitionName=own")


@pytest.fixture(scope="module")
def long_qos():
    change = ("sacctmgr", "--immediate")
    slurm(*change, "add", "qos", "long", "flags=PartitionTimeLimit", "MaxWall=60")
    slurm(*change, "modify", "user", "root", "set", "qos+=long")
    return "long"


def assert_each_job_ran_once(out, local):
    assert states(out) == ["COMPLETED"] * 3
    assert numbers(out) == numbers(local)


@pytest.mark.parametrize(
    ("how", "state"), [((), "REQUEUE_HOLD|in held state"), (("State=SpecialExit",), "SPECIAL_EXIT")]
)
def test_a_held_job_stops_this_run_and_not_the_next(out, local, how, state):
    with running(out, *IMPATIENT, *stall_once(), *SAMPLING) as run:
        slurm("scontrol", "requeuehold", *how, stalled_job(out).id)
        screen = run.ends(1)
    assert re.search(state, screen)
    assert "A held job never starts" in screen
    assert not slurm("squeue", "--noheader")
    kept = shard_files(out)
    run_to_end(out, *IMPATIENT, *SAMPLING)
    assert kept.items() < shard_files(out).items()
    assert numbers(out) == numbers(local)


def test_a_reservation_that_ends_before_the_jobs_start_stops_the_run(out):
    booking = ("ReservationName=ours", "Users=root", "StartTime=now", "Duration=60", "Nodes=ALL")
    arguments = (*IMPATIENT, "--slurm-reservation=ours", *SAMPLING)
    slurm("scontrol", "create", "reservation", *booking)
    with partition("State=DOWN") as own, running(out, own, *arguments) as run:
        try:
            wait_until(lambda: len(jobs_of(out)) == 3)
        finally:
            slurm("scontrol", "update", "ReservationName=ours", "EndTime=now+2")
        assert re.search("RESV_DEL_HOLD|ours was deleted|ReservationDeleted", run.ends(1))
        assert not slurm("squeue", "--noheader")


def test_a_reason_in_free_text_is_understood(out, long_qos):
    with partition(f"AllowQos={long_qos}") as own:
        screen = run_to_end(out, *IMPATIENT, own, *SAMPLING, status=1)
    assert "Job's QOS not permitted to use this partition" in screen
    assert "--slurm-qos" in screen


def test_a_partition_that_is_down_is_waited_for(out, local):
    with partition("State=DOWN") as own, running(out, *IMPATIENT, own, *SAMPLING) as run:
        wait_until(lambda: "PartitionDown" in run.screen)
        time.sleep(12)  # longer than any patience
        slurm("scontrol", "update", "PartitionName=own", "State=UP")
        run.ends()
    assert_each_job_ran_once(out, local)


@pytest.mark.parametrize("wider", ["--partition=short,test", "--partition=short,endless", "qos"])
def test_a_short_partition_caps_no_job_that_can_run_longer(out, local, long_qos, wider):
    wider = ("--partition=short", f"--slurm-qos={long_qos}") if wider == "qos" else (wider,)
    run_to_end(out, *IMPATIENT, *wider, *SAMPLING)
    assert min(job.minutes for job in jobs_of(out)) > 1
    assert_each_job_ran_once(out, local)


def test_squeue_is_asked_only_for_the_users_jobs(out):
    env = wrapped(out, squeue='echo "$*" >>"$0.calls"; exec "$real" "$@"')
    run_to_end(out, "--slurm", *SAMPLING, env=env)
    calls = out.with_name("squeue.calls").read_text().splitlines()
    assert {"--user root" in call for call in calls} == {True}


def test_a_rate_limit_with_no_job_queued_is_waited_out(out, local):
    refusal = "sbatch: error: Batch job submission failed: Rate limit exceeded, please retry later"
    env = wrapped(out, sbatch=f'test -e go && exec "$real" "$@"; echo "{refusal}" >&2; exit 1')
    with running(out, "--slurm", *SAMPLING, env=env) as run:
        wait_until(lambda: "Rate limit" in run.screen)
        (out / "go").touch()
        assert "--partition" not in run.ends()
    assert_each_job_ran_once(out, local)


@pytest.mark.parametrize("answer", ["Submitted batch job $id on cluster north", "Thank you!"])
def test_an_sbatch_that_answers_in_its_own_words(out, local, answer):
    env = wrapped(out, sbatch=f'id=$("$real" "$@") && echo "{answer}"')
    assert "fails" not in run_to_end(out, "--slurm", *SAMPLING, env=env)
    assert_each_job_ran_once(out, local)


def test_the_users_text_reaches_sbatch_whole(out):
    env = wrapped(out, sbatch='printf "%s\\n" "$@" >"$0.words"; echo Invalid account >&2; exit 1')
    text = f"{AWKWARD_NAME}, {{b}}; c\\d"
    flags = [f"--{name}={text}" for name in ("account", "partition", "qos", "reservation")]
    ours = [*flags[:2], *(flag.replace("--", "--slurm-", 1) for flag in flags[2:])]
    run_to_end(out, "--slurm", *ours, *SAMPLING, env=env, status=1)
    assert set(flags) < set(out.with_name("sbatch.words").read_text().splitlines())


def test_a_file_of_partitions_is_found_where_the_command_was_given(out):
    out.with_name("parts.yaml").write_text("partitions: {short: {max_threads: 2}}")
    run_to_end(out, "--slurm", "--slurm-partition-config=parts.yaml", *SAMPLING, cwd=out.parent)
    assert {job.minutes for job in jobs_of(out)} == {1}


@pytest.mark.parametrize(
    "executor",
    [
        ("slurm", "--account=maths", "--sdm", "conda", "--retries=0"),
        ("cluster-generic", "--jobs=3", "--cluster-generic-submit-cmd=sbatch -A maths --mem=500"),
    ],
    ids=lambda words: words[0],
)
def test_snakemakes_own_executors_give_the_same_tables(tmp_path, local, executor):
    out = tmp_path / "résultats (1)"
    run_to_end(out, "--executor", *executor, *STUDY)
    jobs = jobs_of(out)
    assert [(job.state, job.account) for job in jobs] == [("COMPLETED", "maths")] * 3
    assert not any("rrgmatch" in job.name for job in jobs)
    assert_same_tables(out, local)


def test_a_study_of_other_ensembles_gives_the_numbers_of_a_local_run(out):
    where = "z: [gnp(2.5), degrees(1: 0.25, 3: 0.75)], penalty: 1.5"
    study = (*SAMPLING, "complete=false", f"finite_size={{{where}}}", f"population={{{where}}}")
    run_to_end(out, "--slurm", *study)
    run_study(here := out.with_name("here"), *study)
    assert numbers(out) == numbers(here)
    assert {row["ensemble"] for row in numbers(out)} == {"gnp(2.5)", "degrees(1:0.25,3:0.75)"}
    assert set(states(out)) == {"COMPLETED"}
