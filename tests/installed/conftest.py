import os
from pathlib import Path

import pytest
from slurm_cluster import STUDY, slurm, wait_until
from tiny_study import run_study


@pytest.fixture(scope="session")
def local(tmp_path_factory):
    """The folder of the same study, run on this machine with no fault."""
    folder = tmp_path_factory.mktemp("local") / "out"
    run_study(folder, *STUDY)
    return folder


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def own_cluster():
    """These tests cancel jobs and set limits: make sure that the cluster is their own."""
    assert "ClusterName=rrgmatch" in Path(os.environ["SLURM_CONF"]).read_text()
    yield
    slurm("scancel", "--user", "root")
    wait_until(lambda: not slurm("squeue", "--noheader"))
