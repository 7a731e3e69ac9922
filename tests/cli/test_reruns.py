"""A finished study is run again: nothing is done in vain, and nothing stale or missing stays."""

import json
import os
import pty
import shutil
import subprocess
import sys
from contextlib import suppress

import pytest
from rrgmatch.analysis import remembered
from rrgmatch.cli.main import main
from rrgmatch.outputs import steps
from rrgmatch.study import digests
from rrgmatch.study.config.resolve import resolve_config
from rrgmatch.study.parts import PARTS
from rrgmatch.study.plan.grid import plan_shards
from rrgmatch.study.resources import workflow_root
from rrgmatch.study.shards.files import read_shard, write_shard
from tiny_study import numbers, shard_files

SERIES = {"problems": "ap", "z": 5, "sizes": [16, 24, 32, 48], "cpu_hours": 1e-4}
STUDY = dict.fromkeys(PARTS, False) | {"finite_size": SERIES, "figures": {"dpi": 30}}


def run(out, *arguments):
    """Return whether Snakemake was needed."""
    (settings := out.with_name("study.yaml")).write_text(json.dumps(STUDY))
    (log := out / "logs" / "snakemake.log").unlink(missing_ok=True)
    assert main(["run", "--config-file", str(settings), "--out", str(out), *arguments]) == 0
    return log.exists()


def outputs(out):
    """The study's description and report also hold the command, which names the folder."""
    paths = (*out.glob("tables/*"), *out.glob("figures/*.p*"))
    return {path.relative_to(out): path.read_bytes() for path in paths}


def add_shards(out):
    """As if copied from an older folder: a repeat under another version counts too."""
    first = plan_shards(resolve_config(STUDY), out)[0]
    older = next(shard for shard in first.versions() if shard != first)
    write_shard(out / "shards", older, read_shard(out / "shards", first))
    os.utime(out / "shards" / older.path, (0, 0))


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    out = tmp_path_factory.mktemp("finished") / "out"
    assert run(out)
    spare = shutil.copytree(out, out.with_name("spare"))
    for step in (steps.tabulate, steps.draw, steps.report):
        step(spare)  # so that the jobs of later runs inherit what the steps load
    return out


@pytest.fixture
def out(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "out")


@pytest.fixture
def new_version(tmp_path, monkeypatch):
    """Makes it seem that one more line has been written in the theory's code."""
    copy = shutil.copytree(
        digests.PACKAGE, tmp_path / "code", ignore=shutil.ignore_patterns("__pycache__", "*.so")
    )
    with (copy / "theory" / "cavity.py").open("a") as file:
        file.write("pass\n")
    return lambda: monkeypatch.setattr(digests, "PACKAGE", copy)


def test_only_a_plain_run_of_an_untouched_study_does_without_snakemake(out, capsys):
    assert not run(out)
    assert "assignment" in capsys.readouterr().out
    assert not run(out, "--cores", "1")
    assert run(out, "--dry-run")
    (out / ".jobs" / "seal.json").write_text("[1, 2]")
    written = (out / "report.html").stat().st_mtime_ns
    assert run(out)
    assert (out / "report.html").stat().st_mtime_ns == written
    assert not run(out)


@pytest.mark.parametrize("name", ["figures/upsilon.pdf", "tables/fits.csv", "report.html"])
def test_a_deleted_output_comes_back(out, finished, name):
    (out / name).unlink()
    run(out)
    assert (out / name).exists()
    assert outputs(out) == outputs(finished)


def test_an_edited_output_is_made_again_whatever_its_time_stamp(out, finished, capsys):
    path = out / "tables" / "values.csv"
    path.write_text(path.read_text().replace("1", "2"))
    shutil.copystat(finished / "tables" / "values.csv", path)
    run(out)
    assert "tables/values.csv has changed" in capsys.readouterr().err
    assert outputs(out) == outputs(finished)
    assert not run(out)


def test_a_config_that_is_changed_and_changed_back_is_followed(out, finished):
    run(out, "estimates", "--config", "seed=2")
    assert numbers(out) != numbers(finished)
    run(out)
    assert outputs(out) == outputs(finished)
    run(out, "--config", "fit.order=2")
    assert json.loads((out / "study.json").read_text())["config"]["fit"]["order"] == 2


def test_deleted_and_added_shards_are_noticed(out, finished):
    lost = next(iter(shard_files(out)))
    lost.unlink()
    run(out)
    assert lost.exists()
    assert numbers(out) == numbers(finished)
    add_shards(out)
    run(out)
    merged = sum(int(row["seeds"]) for row in numbers(out))
    assert merged == len(shard_files(out)) > len(shard_files(finished))
    assert not run(out)


def test_plain_snakemake_notices_added_shards_too(out):
    add_shards(out)
    [settings] = out.glob(".jobs/config-*.json")
    command = ["snakemake", "-c1", "-s", workflow_root() / "Snakefile", "--configfile", settings]
    subprocess.run([sys.executable, "-m", *command], cwd=out, check=True)
    assert sum(int(row["seeds"]) for row in numbers(out)) == len(shard_files(out))
    assert (out / "report.html").stat().st_mtime >= (out / "study.json").stat().st_mtime


def test_new_code_redoes_the_outputs_even_with_snakemakes_records_lost(out, finished, new_version):
    shutil.rmtree(out / ".snakemake")
    new_version()
    run(out)
    for name in ("tables/estimates.csv", ".jobs/theory.txt", "report.html"):
        assert (out / name).stat().st_mtime > (finished / name).stat().st_mtime


def test_the_theory_is_computed_again_only_if_its_store_is_damaged_or_old(
    out, finished, new_version, monkeypatch
):
    calls, compute = [], remembered.exact_values
    monkeypatch.setattr(remembered, "exact_values", lambda *a: calls.append(a) or compute(*a))
    store = out / ".jobs" / "theory.txt"

    def damage():
        store.write_text(store.read_text().replace("[0.8", "[0.7"))

    for count, event in enumerate([lambda: None, damage, new_version]):
        event()
        steps.theory(out)
        assert len(calls) == count
        assert numbers(out, "theory.csv") == numbers(finished, "theory.csv")


def test_a_terminal_gets_the_results_once_and_before_the_figures_end(out, monkeypatch):
    (out / "tables" / "summary.md").unlink()
    terminal, device = pty.openpty()
    with os.fdopen(device, "w") as tty, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", tty)
        patch.setattr("rrgmatch.cli.run.print_results", lambda _, headline: print("end", headline))
        run(out)
    shown = b""
    with os.fdopen(terminal, "rb", 0) as screen, suppress(OSError):  # which is how a terminal ends
        while more := screen.read(4096):
            shown += more
    assert shown.index(b"assignment") < shown.index(b"end False")
