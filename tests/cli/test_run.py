"""The real workflow, through `rrgmatch run` and through plain Snakemake."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import psutil
import pytest
from rrgmatch.cli.launch.lock import claim_folder, mark_unattended
from rrgmatch.cli.launch.progress import LINE_SECONDS
from rrgmatch.cli.main import main
from rrgmatch.study.estimates import gather
from rrgmatch.study.parts import PARTS
from rrgmatch.study.plan.grid import plan_shards
from rrgmatch.study.resources import workflow_root
from rrgmatch.study.shards.compute import compute_shards
from tiny_study import (
    AWKWARD_NAME,
    TINY,
    numbers,
    run_command,
    run_study,
    shard_files,
    tiny_config,
)

# A fork inherits our filter, and Snakemake leaves a temporary folder for Python to remove.
pytestmark = pytest.mark.filterwarnings("ignore:Implicitly cleaning up:ResourceWarning")


@pytest.fixture
def run_here(capsys):
    """As `run_study`, without the seconds that a new Python takes to start."""

    def run(out, *arguments, status=0):
        capsys.readouterr()
        found = main(run_command(out, *map(str, arguments), program=()))
        printed = capsys.readouterr()
        assert found == status, printed
        assert "Traceback" not in printed.err
        return printed

    return run


def direct_numbers(out, config):
    """The estimates of one uninterrupted process, without Snakemake."""
    compute_shards(out, plan_shards(config))
    gather(out, config, "test")
    return numbers(out)


def test_the_life_of_a_study(tmp_path, run_here):
    out = tmp_path / AWKWARD_NAME
    start = time.monotonic()
    first = run_study(out)
    reminders = (time.monotonic() - start) / LINE_SECONDS[0]  # a slow run says that it is alive
    assert str(out / "report.html") in first.stdout
    assert len(first.stderr.splitlines()) < 15 + reminders
    assert re.search(r"\d (s|min) left", first.stderr)
    assert re.search(r"\d (s|min) left", (out / "logs" / "progress.log").read_text())
    assert list((out / "figures").glob("*.png"))
    assert numbers(out) == direct_numbers(tmp_path / "direct", tiny_config())
    assert json.loads((out / "study.json").read_text())["partial"] is False

    shards, written = shard_files(out), (out / "report.html").stat().st_mtime_ns
    assert run_here(out).out == first.stdout
    assert (out / "report.html").stat().st_mtime_ns == written

    # A new plot, fit range or job length redoes the outputs alone, even with no records kept.
    (out / ".snakemake").rename(tmp_path / "records")
    changes = ("figures.dpi=50", "fit.min_size=12", "jobs.minutes=0")
    dry = run_here(out, "--dry-run", "--config", *changes).out
    assert "rule estimates" in dry
    assert "report.html" in dry
    assert "rule sample_" not in dry
    shutil.rmtree(out / ".snakemake", ignore_errors=True)
    (tmp_path / "records").rename(out / ".snakemake")

    # More seeds and sizes add their own shards, and a deleted shard comes back.
    lost = next(path for path in shards if "cycles" in path.parts)
    lost.unlink()
    more = {"seeds": 3, "sizes": [16, 24, 32, 48, 64, 96]}
    run_here(out, "estimates", "--config", f"finite_size={more}")
    now = shard_files(out)
    assert [path for path in shards if now[path] != shards[path]] == [lost]
    assert len(now) - len(shards) == 2 * (6 * 3 - 5 * 2)
    assert numbers(out) == direct_numbers(tmp_path / "direct", tiny_config(finite_size=more))


def test_a_killed_run_is_tabulated_and_then_resumed(tmp_path, capsys, run_here):
    out = tmp_path / "out"
    settings = dict.fromkeys(PARTS, False) | {"finite_size": {"problems": "fmp", "seeds": 60}}
    arguments = (
        "estimates",
        "--cores",
        "1",
        "--config",
        *(f"{k}={v}" for k, v in settings.items()),
    )
    config = tiny_config(**settings)
    with subprocess.Popen(run_command(out, *arguments), start_new_session=True) as run:
        try:
            while len(list(out.glob("shards/finite_size/*/*.json"))) < 20:
                assert run.poll() is None
                time.sleep(0.01)
            os.killpg(run.pid, signal.SIGSTOP)
            assert main(["run", "--out", str(out), "--dry-run"]) == 2
            assert "another run is using" in capsys.readouterr().err
            assert main(["tabulate", "--out", str(out)]) == 0
        finally:
            os.killpg(run.pid, signal.SIGKILL)
    assert "Partial" in capsys.readouterr().out
    assert json.loads((out / "partial" / "study.json").read_text())["partial"] is True
    assert any(int(row["seeds"]) < int(row["planned_seeds"]) for row in numbers(out / "partial"))

    kept = shard_files(out)
    assert "stale lock" in run_here(out, *arguments).err
    assert kept.items() < shard_files(out).items()
    assert numbers(out) == direct_numbers(tmp_path / "direct", config)


@pytest.mark.parametrize(
    ("target", "number", "status", "message"),
    [
        ("all", signal.SIGINT, 130, "Interrupted."),
        ("job", signal.SIGKILL, 1, "The job was killed by signal 9."),
        ("run", signal.SIGKILL, -9, ""),
    ],
)
def test_a_signal_ends_a_long_job(tmp_path, target, number, status, message):
    command = run_command(tmp_path, "-c1", "--config", "population.sweeps=1e7", "--until")
    pipes = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    with subprocess.Popen([*command, "sample_population"], **pipes) as run:
        try:
            while not (job := fork_writing_below(run.pid, tmp_path / "logs" / "population")):
                assert run.poll() is None
                time.sleep(0.02)
            os.kill({"all": -run.pid, "job": job.pid, "run": run.pid}[target], number)
            assert message in run.communicate(timeout=60)[1]
            deadline = time.monotonic() + 60
            with suppress(psutil.NoSuchProcess):
                while job.status() != psutil.STATUS_ZOMBIE:
                    assert time.monotonic() < deadline
                    time.sleep(0.02)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(run.pid, signal.SIGKILL)
    assert run.returncode == status


def fork_writing_below(parent, folder):
    for child in psutil.Process(parent).children():
        if Path(f"/proc/{child.pid}/fd/1").resolve().parent == folder:
            return child
    return None


def test_a_lock_from_another_host_is_kept_and_the_remedy_named(tmp_path, run_here):
    with claim_folder(tmp_path, unlocking=False):
        lock = tmp_path / ".snakemake" / "locks" / "0.output.lock"
        lock.parent.mkdir(parents=True)
        lock.write_text("report.html\n")
    (tmp_path / ".jobs" / "owner").write_text("another-login-node")
    assert "--unlock" in run_here(tmp_path, status=2).err
    assert lock.exists()
    run_here(tmp_path, "--unlock")
    assert not lock.exists()


def test_a_run_that_lost_its_terminal_is_followed_to_its_end(tmp_path, capsys, monkeypatch):
    (log := tmp_path / "logs" / "progress.log").parent.mkdir()
    log.write_text("old\nlatest\n")
    with ExitStack() as first:
        owner = first.enter_context(claim_folder(tmp_path, unlocking=False))
        mark_unattended(owner, 123)
        first.callback(log.write_text, "old\nlatest\nthe end\n")
        monkeypatch.setattr(time, "sleep", lambda _: first.close())
        with claim_folder(tmp_path, unlocking=False):
            _, how_to_stop, *shown = capsys.readouterr().err.splitlines()
            assert main(["run", "--config-file", str(TINY), "--out", str(tmp_path)]) == 2
    assert how_to_stop.startswith("`kill -INT 123`")
    assert shown == ["latest", "the end"]
    assert "another run is using" in capsys.readouterr().err


def test_braces_in_the_folder_are_refused(tmp_path, capsys):
    assert main(["run", "--out", str(tmp_path / "{1}"), "--dry-run"]) == 2
    assert "out: Snakemake reads braces" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("out", ["--executor=slurm", "--account=my lab"], "would split that --account"),
        ("$HOME", ["--executor=cluster-generic"], "lets a shell read the output folder's path"),
    ],
)
def test_text_that_another_executor_would_misread_is_refused(
    tmp_path, capsys, name, arguments, message
):
    assert main(["run", "--config-file", str(TINY), "--out", str(tmp_path / name), *arguments])
    assert message in capsys.readouterr().err


def test_a_sites_profile_that_asks_for_conda_needs_none(tmp_path, run_here):
    profile = "cores: 1\nscheduler: greedy\nsoftware-deployment-method: conda\n"
    (tmp_path / "config.yaml").write_text(profile)
    out, shard = tmp_path / "out", plan_shards(tiny_config())[0]
    run_here(out, f"shards/{shard.path}", "--profile", tmp_path)
    assert len(shard_files(out)) == 1
    assert not list(out.glob(".snakemake/conda/*"))


def test_a_reader_that_leaves_early_causes_no_traceback(tmp_path):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(run_command(tmp_path, "-n"), text=True, **pipes) as run:
        run.stdout.close()
        assert "Error" not in run.stderr.read()
    assert run.returncode == 141


def test_a_failed_job_shows_its_cause(tmp_path, run_here):
    (tmp_path / "shards").write_text("a file where a folder should be")
    message = run_here(tmp_path, "estimates", status=1).err
    assert "cannot write shards/" in message
    assert len(message.splitlines()) < 10


def test_one_shard_is_made_by_its_path_and_never_deleted(tmp_path, run_here):
    shard = plan_shards(tiny_config())[-1]
    path = f"shards/{shard.path}"
    assert "ensemble=z3" in run_here(tmp_path, path, "-n").out
    run_here(tmp_path, path)
    made = shard_files(tmp_path)
    assert list(made) == [tmp_path / path]
    [log] = (tmp_path / "logs" / "swaps").rglob("*.log")
    assert log.read_text().startswith("problem=mp law=exponential z=3 length=3 N=64 seed=1 ")

    text = (tmp_path / path).read_text()  # it holds the CPU time, which would not come out alike
    run_here(tmp_path, path, "--forceall")
    assert (tmp_path / path).read_text() == text


@pytest.mark.parametrize(
    ("setting", "status", "expected"),
    [
        ("seed=2", 0, "problem=fmp law=exponential z=3 N=16,24,32,48,64 seed=2 replica=0,1"),
        ("sead=2", 1, "sead: unknown key; did you mean 'seed'?"),
    ],
)
def test_plain_snakemake(tmp_path, setting, status, expected):
    snakefile = workflow_root() / "Snakefile"
    command = ["snakemake", "-n", "-s", snakefile, "--configfile", TINY, "--config", setting]
    done = subprocess.run(
        [sys.executable, "-m", *command], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == status
    assert expected in done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    assert not (tmp_path / "results").exists()
