"""What a real SLURM cannot show in a test's time, with stand-in commands and a stand-in clock."""

import os
from pathlib import Path

import pytest
from rrgmatch.cli.launch.slurm import commands, reasons
from rrgmatch.cli.launch.slurm.commands import Slurm, check_slurm_folder
from rrgmatch.cli.launch.slurm.dispatcher import (
    MAX_FAILURES_IN_A_ROW,
    MAX_PREEMPTIONS,
    Attempt,
    CannotFinishError,
    Dispatcher,
    Patience,
)

PATIENCE = Patience(no_answer=300, obstacle=60, vanished=30, idle=7200)
POLICY = "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)"


class Cluster:
    """Commands that answer as they are told to, and a dispatcher that uses them."""

    def __init__(self, folder):
        self.folder, self.now, self.told, self.stored = folder, 0, [], set()
        self.dispatcher = self.new_run()
        for program in ("squeue", "sacct", "scancel", "sinfo"):
            self.answer(program, "")
        self.answer("sbatch", "7")

    def new_run(self):
        slurm = Slurm(self.folder)
        return Dispatcher(slurm, self.folder, PATIENCE, self.told.append, lambda: self.now)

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
        return Attempt(name, "sbatch", "", lambda: set(shards) - self.stored)

    def submitted(self):
        attempt = self.attempt()
        self.poll(attempt)
        assert attempt.slurm_id == "7"
        return attempt

    def poll(self, *attempts, after=0, state=None, reason="None"):
        if state:
            self.answer("squeue", f"7|{state}|{reason}|node1|part/job\n")
        self.now += after
        self.dispatcher.poll(attempts)


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    return Cluster(tmp_path)


@pytest.mark.parametrize("state", [*sorted(commands.FINAL_STATES), "COMPLETING"])
def test_a_job_is_done_when_its_shards_are_stored(cluster, state):
    attempt = cluster.submitted()
    cluster.stored |= {"a", "b"}
    cluster.poll(attempt, state=state)
    assert (attempt.done, attempt.failure) == (True, "")


@pytest.mark.parametrize(
    ("state", "grace", "told"),
    [("COMPLETED", PATIENCE.no_answer, "share"), (None, PATIENCE.vanished, "vanished")],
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
    cluster.poll(attempt, after=PATIENCE.no_answer - 1)
    assert ["Unable to contact" in message for message in cluster.told] == [True]
    with pytest.raises(CannotFinishError, match=f"(?s)Unable to contact.*`{program}` works again"):
        cluster.poll(attempt, after=1)


def test_separate_outages_do_not_add_up(cluster):
    attempt = cluster.submitted()
    for _ in range(3):
        cluster.answer("squeue", "Socket timed out", status=1)
        cluster.poll(attempt)
        cluster.poll(attempt, after=PATIENCE.no_answer - 1)
        cluster.poll(attempt, state="RUNNING")
    assert (len(cluster.told), len(cluster.calls("sbatch")), attempt.failure) == (3, 1, "")


def test_a_command_that_hangs_is_given_up(cluster, monkeypatch):
    monkeypatch.setattr(commands, "TIMEOUT_SECONDS", 0.1)
    cluster.answer("squeue", "", first="exec sleep 100")
    cluster.poll(cluster.attempt())
    assert "timed out" in cluster.told[0]
    assert not cluster.calls("sbatch")


@pytest.mark.parametrize(
    ("reason", "remedy"),
    [
        ("PartitionTimeLimit", "jobs.max_minutes"),
        ("AssocMaxWallDurationPerJobLimit", "jobs.max_minutes"),
        ("AssocGrpCPUMinutesLimit", "allocation"),
        ("QOSMaxMemoryPerJob", "memory"),
        ("PartitionDown", "sinfo"),
        ("launch failed requeued held", "held"),
    ],
)
def test_a_job_that_will_never_start_is_cancelled(cluster, reason, remedy):
    attempt = cluster.submitted()
    cluster.poll(attempt, state="PENDING", reason=reason)
    assert reason in cluster.told[0]
    with pytest.raises(CannotFinishError, match=f"(?s){reason}.*{remedy}"):
        cluster.poll(attempt, after=PATIENCE.obstacle)
    assert cluster.calls("scancel") == ["7"]


@pytest.mark.parametrize(
    "reason",
    ["Priority", "QOSMaxJobsPerUserLimit", "AssocGrpCPURunMinutesLimit", "ReqNodeNotAvail, n1"],
)
def test_a_job_waits_its_turn_but_not_for_ever(cluster, reason):
    attempt = cluster.submitted()
    cluster.poll(attempt, state="PENDING", reason=reason)
    cluster.poll(attempt, after=PATIENCE.idle)
    assert (cluster.dispatcher.summary(), cluster.told) == (f"1 pending ({reason})", [])
    with pytest.raises(CannotFinishError, match=f"No job has run for 2 h.*{reason}"):
        cluster.poll(attempt, after=1)
    assert not cluster.calls("scancel")


@pytest.mark.parametrize(
    ("refusal", "is_limit"),
    [
        (f"AssocMaxSubmitJobLimit\n{POLICY}", True),
        (POLICY, True),
        ("Resource temporarily unavailable", True),
        (f"QOSMaxWallDurationPerJobLimit\n{POLICY}", False),
        (f"QOSMaxCpuPerUserLimit\n{POLICY}", False),
        (f"AssocGrpBillingMinutes\n{POLICY}", False),
    ],
)
def test_a_submit_limit_is_told_from_other_limits(refusal, is_limit):
    assert reasons.is_submit_limit(refusal) == is_limit


def test_a_refusal_in_the_clusters_own_words_is_waited_out_while_jobs_are_queued(cluster):
    first, second = cluster.submitted(), cluster.attempt("part/second", "c")
    cluster.answer("sbatch", "Sorry, house rule 12", status=1)
    cluster.poll(first, second, state="RUNNING")
    assert "house rule 12" in cluster.told[0]
    cluster.stored |= {"a", "b"}
    with pytest.raises(CannotFinishError, match="house rule 12"):
        cluster.poll(first, second, state="COMPLETED")


def test_a_study_whose_jobs_all_fail_stops_early(cluster):
    for _ in range(MAX_FAILURES_IN_A_ROW - 1):
        cluster.poll(cluster.submitted(), state="FAILED")
    with pytest.raises(CannotFinishError, match="in a row"):
        cluster.poll(cluster.submitted(), state="FAILED")


def test_the_users_defaults_for_squeue_hide_no_job(cluster, monkeypatch):
    monkeypatch.setenv("SQUEUE_PARTITION", "other")
    cluster.answer("squeue", "7|RUNNING", first='test -z "$SQUEUE_PARTITION" || exit 0')
    assert list(cluster.dispatcher.slurm.queue()) == ["7"]


@pytest.mark.parametrize("output", ["42\n", "42;big\n", "You have 12 hours left\n42\n"])
def test_the_job_id_is_found_in_what_sbatch_prints(cluster, output):
    cluster.answer("sbatch", output)
    assert cluster.dispatcher.slurm.submit("sbatch", "") == "42"


@pytest.mark.parametrize(
    ("output", "minutes"),
    [("30:00", 30), ("4:00:00", 240), ("2-01:00:00", 2940), ("infinite", None), ("", None)],
)
def test_a_partitions_time_limit_is_read(cluster, output, minutes):
    cluster.answer("sinfo", output)
    assert cluster.dispatcher.slurm.time_limit("name") == minutes


@pytest.mark.parametrize("name", ["a\\b", "%j", "%%", "two\nlines"])
def test_a_folder_that_sbatch_would_misread_is_refused(name):
    check_slurm_folder(Path('/été\'s "1" $HOME 5%'))
    with pytest.raises(ValueError, match="cannot be passed to SLURM"):
        check_slurm_folder(Path("/") / name)
