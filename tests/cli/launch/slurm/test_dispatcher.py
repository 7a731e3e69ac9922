"""What a real SLURM cannot show in a test's time, with stand-in commands and a stand-in clock."""

import os
import re
from pathlib import Path

import pytest
from rrgmatch.cli.launch.slurm import commands, dispatcher, reasons
from rrgmatch.cli.launch.slurm.commands import Slurm, check_slurm_folder
from rrgmatch.cli.launch.slurm.dispatcher import (
    MAX_FAILURES_IN_A_ROW,
    MAX_PREEMPTIONS,
    Attempt,
    CannotFinishError,
    Dispatcher,
)

PATIENCE, OBSTACLE, LATENCY, IDLE = 300, 60, 30, 7200
POLICY = "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)"


class Cluster:
    """Commands that answer as they are told to, and a dispatcher that uses them."""

    def __init__(self, folder, monkeypatch):
        self.folder, self.now, self.told, self.stored = folder, 1, [], set()
        monkeypatch.setattr(dispatcher, "monotonic", lambda: self.now)
        self.dispatcher = self.new_run()
        for program in ("squeue", "sacct", "sacctmgr", "scancel", "sinfo"):
            self.answer(program, "")
        self.answer("sbatch", "7")

    def new_run(self):
        slurm = Slurm(self.folder)
        return Dispatcher(slurm, self.folder, self.told.append, PATIENCE, LATENCY, IDLE / 3600)

    def answer(self, program, text, status=0, first=":"):
        path = self.folder / program
        path.with_suffix(".text").write_text(text)
        path.write_text(
            f'#!/bin/sh\necho "$*" >>"$0.calls"\n{first}\n'
            f'cat "$0.text" >&{2 if status else 1}\nexit {status}\n'
        )
        path.chmod(0o755)

    def calls(self, program):
        path = self.folder / f"{program}.calls"
        return path.read_text().splitlines() if path.exists() else []

    def attempt(self, name="part/job", shards="ab"):
        return Attempt(name, ([], ""), lambda: set(shards) - self.stored)

    def submitted(self):
        attempt = self.attempt()
        self.poll(attempt)
        assert attempt.slurm_id == "7"
        return attempt

    def row(self, state, reason="None", partition="test", job_id=7):
        name = self.dispatcher.slurm.name
        return f"{job_id}|{state}|{partition}|node1|{name}|part/job|{reason}\n"

    def poll(self, *attempts, after=0, **job):
        if job.get("state"):
            self.answer("squeue", self.row(**job))
        self.now += after
        self.dispatcher.poll(attempts)


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    return Cluster(tmp_path, monkeypatch)


@pytest.mark.parametrize("state", [*sorted(reasons.ENDED), "COMPLETING", "REVOKED", "NEW_STATE"])
def test_a_job_is_done_when_its_shards_are_stored(cluster, state):
    attempt = cluster.submitted()
    cluster.stored |= {"a", "b"}
    cluster.poll(attempt, state=state)
    assert (attempt.done, attempt.failure) == (True, "")


@pytest.mark.parametrize(
    ("state", "grace", "told"),
    [("COMPLETED", PATIENCE, "share"), (None, LATENCY, "vanished")],
)
def test_shards_get_some_time_to_show_up(cluster, state, grace, told):
    attempt = cluster.submitted()
    cluster.answer("sacct", "7|RUNNING")  # a record that the database never closed
    cluster.poll(attempt, state=state)
    cluster.poll(attempt, after=grace - 1)
    assert not attempt.failure
    cluster.poll(attempt, after=1)
    assert told in attempt.failure + attempt.remedy


@pytest.mark.parametrize("state", ["CANCELLED by 1000", "OUT_OF_MEMORY", "TIMEOUT"])
def test_sacct_tells_of_a_forgotten_job(cluster, state):
    attempt = cluster.submitted()
    cluster.answer("sacct", f"7|{state}")
    cluster.poll(attempt)
    assert state in attempt.failure


def test_preemption_costs_no_retry_but_does_not_go_on_for_ever(cluster):
    attempt = cluster.submitted()
    for _ in range(MAX_PREEMPTIONS):
        cluster.poll(attempt, state="PREEMPTED")
    cluster.stored.add("a")
    for _ in range(1 + MAX_PREEMPTIONS):
        cluster.poll(attempt, state="PREEMPTED")
    assert not attempt.failure
    cluster.poll(attempt, state="PREEMPTED")
    assert "PREEMPTED" in attempt.failure
    assert len(cluster.calls("sbatch")) == 2 + 2 * MAX_PREEMPTIONS


def test_a_job_that_sbatch_queued_without_saying_so_is_not_queued_again(cluster):
    attempt = cluster.attempt()
    cluster.answer("sbatch", "Socket timed out on send/recv operation", status=1)
    cluster.poll(attempt)
    cluster.poll(attempt, after=3600, state="RUNNING")
    assert (attempt.slurm_id, len(cluster.calls("sbatch"))) == ("7", 1)


def test_a_later_run_submits_only_what_no_queued_job_computes(cluster):
    cluster.submitted()
    cluster.dispatcher = cluster.new_run()
    overlapping, other = cluster.attempt("part/second", "bc"), cluster.attempt("part/third", "d")
    cluster.poll(overlapping, other, state="PENDING")
    assert (overlapping.slurm_id, other.slurm_id) == (None, "7")
    cluster.poll(overlapping, state="FAILED")
    assert overlapping.slurm_id


@pytest.mark.parametrize("program", ["squeue", "sbatch"])
def test_a_silent_controller_is_waited_for_but_not_for_long(cluster, program):
    attempt = cluster.attempt()
    cluster.answer(program, "Unable to contact slurm controller (connect failure)", status=1)
    cluster.poll(attempt)
    cluster.poll(attempt, after=PATIENCE - 1)
    assert ["Unable to contact" in message for message in cluster.told] == [True]
    with pytest.raises(CannotFinishError, match=r"(?s)Unable to contact.*same command"):
        cluster.poll(attempt, after=1)


def test_separate_outages_do_not_add_up(cluster):
    attempt = cluster.submitted()
    for _ in range(3):
        cluster.answer("squeue", "Socket timed out", status=1)
        cluster.poll(attempt)
        cluster.poll(attempt, after=PATIENCE - 1)
        cluster.poll(attempt, state="RUNNING")
    assert (len(cluster.told), len(cluster.calls("sbatch")), attempt.failure) == (3, 1, "")


def test_a_command_that_hangs_is_given_up(cluster, monkeypatch):
    monkeypatch.setattr(commands, "TIMEOUT_SECONDS", 0.1)
    cluster.answer("squeue", "", first="exec sleep 100")
    cluster.poll(cluster.attempt())
    assert "timed out" in cluster.told[0]
    assert not cluster.calls("sbatch")


@pytest.mark.parametrize(
    ("state", "reason", "remedy"),
    [
        ("PENDING", "PartitionTimeLimit", "jobs.max_minutes"),
        ("PENDING", "AssocMaxWallDurationPerJobLimit", "jobs.max_minutes"),
        ("PENDING", "QOSMaxCpuMinutesPerJobLimit", "jobs.max_minutes"),
        ("PENDING", "AssocGrpCPUMinutesLimit", "allocation"),
        ("PENDING", "QOSGrpBillingMinutes", "allocation"),
        ("PENDING", "QOSMaxMemoryPerJob", "memory"),
        ("PENDING", "Job's QOS not permitted to use this partition (a denies b)", "--slurm-qos"),
        ("PENDING", "Job's account not permitted to use this partition (a|b)", "--account"),
        ("PENDING", "uid 5 not in group permitted to use this partition (a)", "--partition"),
        ("PENDING", "Reservation night was deleted", "--slurm-reservation"),
        ("PENDING", "launch failed requeued held", "held"),
        ("PENDING", "job requeued in held state", "held"),
        ("PENDING", "JobHeldAdmin", "held"),
        ("REQUEUE_HOLD", "job requeued in held state", "held"),
        ("SPECIAL_EXIT", "job requeued in special exit state", "held"),
        ("RESV_DEL_HOLD", "Reservation night was deleted", "held"),
    ],
)
def test_a_job_that_will_never_start_is_cancelled(cluster, state, reason, remedy):
    attempt = cluster.submitted()
    cluster.poll(attempt, state=state, reason=reason)
    cluster.poll(attempt, after=OBSTACLE - 1)
    with pytest.raises(CannotFinishError, match=remedy) as stop:
        cluster.poll(attempt, after=1)
    assert (reason if state == "PENDING" else state) in str(stop.value)
    assert cluster.calls("scancel") == ["7"]


WAITING_REASONS = [
    *("Priority", "QOSMaxJobsPerUserLimit", "AssocGrpCPURunMinutesLimit", "QOSUsageThreshold"),
    *("PartitionDown", "PartitionInactive", "PartitionNodeLimit", "ReqNodeNotAvail, n1"),
    *("QOSMaxSubmitJobPerUserLimit", "AssociationTimeLimit", "NewReason", "The TimeLimit | staff"),
]
WAITING_STATES = ["SUSPENDED", "STOPPED", "REQUEUED", "REQUEUE_FED", "REVOKED", "NEW_STATE"]


@pytest.mark.parametrize(
    "job",
    [
        *({"state": "PENDING", "reason": reason} for reason in WAITING_REASONS),
        *({"state": state, "reason": "PartitionTimeLimit"} for state in WAITING_STATES),
        {"state": "PENDING", "reason": "PartitionTimeLimit", "partition": "debug,long"},
    ],
    ids=lambda job: " ".join(job.values()),
)
def test_a_job_that_may_yet_run_is_named_and_waited_for_but_never_cancelled(cluster, job):
    attempt = cluster.submitted()
    why = job["reason" if job["state"] == "PENDING" else "state"]
    cluster.poll(attempt, **job)
    cluster.poll(attempt, after=IDLE)
    assert [why in message for message in cluster.told] == [True] * (why != "Priority")
    with pytest.raises(CannotFinishError, match=f"(?i)No job has run for 2 h.*{re.escape(why)}"):
        cluster.poll(attempt, after=1)
    assert (len(cluster.calls("sbatch")), cluster.calls("scancel"), attempt.failure) == (1, [], "")


def test_a_held_job_is_cancelled_whatever_its_partitions(cluster):
    cluster.poll(state="PENDING", reason="JobHeldUser", partition="debug,long")
    with pytest.raises(CannotFinishError, match="held"):
        cluster.poll(after=OBSTACLE)


def test_an_allocation_that_running_jobs_reserve_is_waited_for(cluster):
    rows = cluster.row("PENDING", "AssocGrpCPUMinutesLimit"), cluster.row("RUNNING", job_id=8)
    cluster.answer("squeue", "".join(rows))
    cluster.poll()
    cluster.poll(after=2 * IDLE)
    assert ["allocation" in message for message in cluster.told] == [True]
    assert not cluster.calls("scancel")


@pytest.mark.parametrize(
    ("refusal", "remedy"),
    [
        (f"QOSMaxWallDurationPerJobLimit\n{POLICY}", "jobs.max_minutes"),
        (f"AssocGrpBillingMinutes\n{POLICY}", "allocation"),
        ("Requested time limit is invalid (missing or exceeds some limit)", "jobs.max_minutes"),
        ("User's group not permitted to use this partition", "--partition"),
        ("Requested reservation is invalid", "--slurm-reservation"),
    ],
)
def test_a_refusal_that_waiting_cannot_mend_stops_the_run_at_once(cluster, refusal, remedy):
    cluster.answer("sbatch", refusal, status=1)
    with pytest.raises(CannotFinishError, match=remedy):
        cluster.poll(cluster.attempt())


@pytest.mark.parametrize(
    "refusal", [f"AssocMaxSubmitJobLimit\n{POLICY}", POLICY, "Resource temporarily unavailable"]
)
def test_a_submit_limit_is_waited_out_while_the_user_has_other_jobs(cluster, refusal):
    attempt = cluster.attempt()
    cluster.answer("sbatch", refusal, status=1)
    cluster.answer("squeue", "3|RUNNING|test|node1|other|(null)|None")
    cluster.poll(attempt)
    cluster.poll(attempt, after=10 * PATIENCE)
    cluster.answer("squeue", "3|COMPLETED|test|node1|other|(null)|None")
    cluster.poll(attempt)
    with pytest.raises(CannotFinishError, match="You have no job queued"):
        cluster.poll(attempt, after=PATIENCE)


@pytest.mark.parametrize(
    "refusal",
    [
        "Sorry, house rule 12",
        "Rate limit exceeded, please retry later",
        "Required partition not available (inactive or drain)",
    ],
)
def test_any_other_refusal_is_waited_out_while_jobs_are_queued_and_a_while_longer(cluster, refusal):
    first, second = cluster.submitted(), cluster.attempt("part/second", "c")
    cluster.answer("sbatch", refusal, status=1)
    cluster.poll(first, second, state="RUNNING")
    cluster.poll(first, second, after=10 * PATIENCE)
    assert refusal in cluster.told[0]
    cluster.stored |= {"a", "b"}
    cluster.poll(first, second, state="COMPLETED")
    cluster.poll(second, after=PATIENCE - 1)
    with pytest.raises(CannotFinishError, match=re.escape(refusal)):
        cluster.poll(second, after=1)


def test_a_job_that_went_to_another_cluster_is_followed_there_by_later_runs_too(cluster):
    cluster.answer("sbatch", "Submitted batch job 7 on cluster north")
    attempt = cluster.submitted()
    only_north = 'test "$1" = --clusters=north || exit 0'
    cluster.answer("squeue", cluster.row("PENDING", "JobHeldUser"), first=only_north)
    cluster.poll(attempt)
    cluster.poll(attempt, after=LATENCY)
    assert not attempt.failure
    cluster.dispatcher = cluster.new_run()
    cluster.poll(again := cluster.attempt())
    assert (again.slurm_id, len(cluster.calls("sbatch"))) == ("7", 1)
    with pytest.raises(CannotFinishError):
        cluster.poll(again, after=OBSTACLE)
    assert cluster.calls("scancel") == ["--clusters=north 7"]


def test_a_study_whose_jobs_all_fail_stops_early(cluster):
    for _ in range(MAX_FAILURES_IN_A_ROW - 1):
        cluster.poll(cluster.submitted(), state="FAILED")
    with pytest.raises(CannotFinishError, match="in a row"):
        cluster.poll(cluster.submitted(), state="FAILED")


def test_squeue_gives_all_of_the_folders_jobs_and_no_other(cluster, monkeypatch):
    monkeypatch.setenv("SQUEUE_PARTITION", "other")
    other = "3|RUNNING|test|node1|a|name\nof two lines|(null)|None\n"
    rows = other + cluster.row("RUNNING")
    cluster.answer("squeue", rows, first='test -z "$SQUEUE_PARTITION" || exit 0')
    assert [job.id for job in Slurm(cluster.folder, prefix="new").queue()] == ["7"]
    assert "--user" in cluster.calls("squeue")[0]


@pytest.mark.parametrize(
    "output", ["42\n", "42;big\n", "You have 12 hours left\n42\n", "site: Submitted batch job 42"]
)
def test_the_job_id_is_found_in_what_sbatch_prints(cluster, output):
    cluster.answer("sbatch", output)
    assert cluster.dispatcher.slurm.submit("part/job", [], "") == "42"


@pytest.mark.parametrize(
    ("output", "minutes"),
    [
        *(("30:00", 30), ("2-01:00:00", 2940), ("infinite", None), ("", None)),
        *(("30:00\n4:00:00", 240), ("30:00\ninfinite", None)),
    ],
)
def test_the_longest_time_limit_of_the_partitions_is_read(cluster, output, minutes):
    cluster.answer("sinfo", output)
    cluster.answer("sacctmgr", "No accounting", status=1)
    assert cluster.dispatcher.slurm.time_limit("a,b", "normal") == minutes


@pytest.mark.parametrize("name", ["a\\b", "%j", "%%", "two\nlines"])
def test_a_folder_that_sbatch_would_misread_is_refused(name):
    check_slurm_folder(Path('/été\'s "1" $HOME 5%'))
    with pytest.raises(ValueError, match="cannot be passed to SLURM"):
        check_slurm_folder(Path("/") / name)
