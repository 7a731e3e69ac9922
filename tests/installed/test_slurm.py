"""A study through a real SLURM. `make test-slurm` starts one and runs this."""

import os
import subprocess
import time
from pathlib import Path

import pytest
from tiny_study import numbers, run_command, run_study

pytestmark = pytest.mark.slurm

# Three sampling jobs; the first has enough shards to be caught half way.
STUDY = (
    *("tables", "--config", "finite_size.seeds=25", "finite_size.samples=4e4/n"),
    *("large_z=false", "complete=false", "swaps=false"),
)
POLLING = ("--slurm-init-seconds-before-status-checks=1", "--seconds-between-status-checks=1")


def queue(*options):
    """Return (id, state, minutes, megabytes, CPUs) of the jobs of finite_size, oldest first."""
    command = ["squeue", "--noheader", "--sort=i", "--format=%i %T %l %m %C %k", *options]
    rows = map(str.split, subprocess.check_output(command, text=True).splitlines())
    return [
        (job, state, int(limit.split(":")[0]), int(memory.rstrip("M")), int(cpus))
        for job, state, limit, memory, cpus, comment in rows
        if "finite_size" in comment
    ]


def test_a_study_survives_a_cancelled_job_and_equals_a_local_run(tmp_path):
    # Jobs are cancelled here: make sure that the cluster is the test's own.
    assert "ClusterName=rrgmatch" in Path(os.environ["SLURM_CONF"]).read_text()
    out, local = tmp_path / "résultats d'été (1)", tmp_path / "local"
    slurm = ("--slurm", "--partition", "test", *POLLING)
    with subprocess.Popen(run_command(out, *slurm, *STUDY, "jobs.threads=2")) as run:
        try:
            deadline = time.monotonic() + 300
            while not any(out.glob("shards/finite_size/*/*.json")):
                assert run.poll() is None and time.monotonic() < deadline
                time.sleep(0.01)
            [(job, *_)] = queue("--states=RUNNING")
            subprocess.run(["scancel", job], check=True)
            run_study(local, *STUDY)  # while the plugin waits between its status checks
            assert run.wait(timeout=300) == 0
        finally:
            run.kill()

    cancelled, retried = queue("--states=all")
    assert (cancelled[1], retried[1]) == ("CANCELLED", "COMPLETED")
    assert retried[2:] == (2 * cancelled[2], 2 * cancelled[3], 2)

    tables = sorted(path.name for path in (local / "tables").glob("*.csv"))
    assert len(tables) > 3
    for table in tables:
        assert numbers(out, table) == numbers(local, table), table
