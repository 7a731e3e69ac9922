"""A folder finished under a budget keeps its shards, and rests, whatever the forecasts become.

budgets.tar.xz holds three folders that the second release finished, and is never to be made again.
`preset` is the default study's finite sizes. `total` shares its hours between two series. `target`
was run to one error bar and then to half of it.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from rrgmatch.cli.main import main
from rrgmatch.sampling.cost import CostSampler
from rrgmatch.study.estimates import gather
from rrgmatch.study.plan import allocation
from rrgmatch.study.plan.allocation import cpu_hours
from rrgmatch.study.plan.grid import keep_plan
from rrgmatch.study.resources import workflow_root
from rrgmatch.study.shards.compute import compute_shards
from rrgmatch.study.shards.files import stored_shards
from rrgmatch.study.shards.schedule import Schedule
from tiny_study import AWKWARD_NAME, numbers, shard_files

ALONE = dict.fromkeys(("large_z", "complete", "population", "cycles", "swaps"), False)
GRID = {"problems": ["ap", "fmp"], "z": 4, "sizes": [16, 24, 32, 64, 128, 256]}
BUDGETS = {"total": ("cpu_hours", 0.0008), "target": ("target_error", 0.015)}
FORECASTS = {
    "as today": {},
    "slow and noisy": {"time": 8, "noise": 30, "tilt": 3},
    "fast and quiet": {"time": 1 / 8, "noise": 1 / 30, "tilt": -3},
}


def settings(out, name, work=1, **changes):
    """A stored folder's settings, with a budget that asks for `work` times the time."""
    if name == "preset":
        return ALONE | {"out": str(out)}
    key, amount = BUDGETS[name]
    budget = {key: amount * work if key == "cpu_hours" else amount / work**0.5}
    return ALONE | {"out": str(out), "finite_size": GRID | budget} | changes


def planned(*arguments, **changes):
    return set(Schedule(settings(*arguments, **changes)).shards)


def start(*arguments, **changes):
    schedule = Schedule(settings(*arguments, **changes))
    keep_plan(schedule.config, schedule.out, schedule.shards)
    return schedule


def pretend(out, shards):
    """Stand empty files in for shards. A plan goes by their names."""
    for path in (out / "shards" / shard.path for shard in shards):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()


def released_columns(out, before):
    return [{key: row[key] for key in before[0]} for row in numbers(out)]


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    shutil.unpack_archive(Path(__file__).with_name("budgets.tar.xz"), folder, filter="data")
    return folder


@pytest.fixture(params=BUDGETS)
def name(request):
    return request.param


@pytest.fixture
def out(archive, name, tmp_path):
    return shutil.copytree(archive / name, tmp_path / AWKWARD_NAME)


def change_forecasts(patch, time=1, noise=1, tilt=0):
    forecast, variance = CostSampler.forecast, allocation.variance_of_sample

    def slowed(*arguments):
        found = forecast(*arguments)
        return found._replace(cpu_seconds=time * found.cpu_seconds)

    patch.setattr(CostSampler, "forecast", slowed)
    patch.setattr(allocation, "variance_of_sample", lambda *given: noise * variance(*given))
    if tilt:
        patch.setattr(allocation, "best_shares", lambda _, n, __: n**tilt / np.sum(n**tilt))


@pytest.fixture(params=FORECASTS)
def forecasts(request, monkeypatch):
    change_forecasts(monkeypatch, **FORECASTS[request.param])


@pytest.mark.parametrize("name", ["preset", *BUDGETS])
def test_a_finished_folder_computes_nothing_and_keeps_its_estimates(out, name, forecasts):
    before, held = numbers(out), set(stored_shards(out))
    assert len(held) == len(shard_files(out)) > 20
    schedule = start(out, name)
    assert set(schedule.shards) == held
    assert all(receipt.exists() for receipt in schedule.receipts)
    (out / "study.json").unlink()  # as Snakemake does before the merge
    gather(out, schedule.config, "test")
    assert released_columns(out, before) == before


@pytest.mark.parametrize("name", ["preset"])
def test_only_a_new_folder_gets_the_presets_odd_sizes(out, name, tmp_path):
    def odd(folder, **changes):
        shards = Schedule(settings(folder, name) | changes).shards
        return {shard.task.point.n for shard in shards if shard.task.point.n % 2}

    assert odd(tmp_path)
    assert not odd(out, finite_size={"cpu_hours": "0.002 per series"})
    shutil.rmtree(out / "logs")
    assert not odd(out)
    assert odd(out, finite_size={"problems": "fmp", "z": 4, "sizes": "16..19,32,64"}) == {17, 19}


def test_only_a_raised_budget_adds_shards(out, name, forecasts):
    held = set(stored_shards(out))
    assert planned(out, name, fit={"min_size": 24, "order": 3}) == held
    for work in (0.2, 1):
        assert set(start(out, name, work).shards) == held
    raised = planned(out, name, 8)
    assert raised > held
    if name == "total":
        assert 0.0008 * 4 < cpu_hours(raised - held) <= 0.0008 * 8


def test_sizes_and_series_come_and_go_without_touching_the_others(out, name, forecasts, tmp_path):
    held, sizes = set(stored_shards(out)), {"finite_size.sizes": [16, 24, 48, 64, 128, 256]}
    new = {shard for shard in planned(tmp_path, name, **sizes) if shard.task.point.n == 48}
    kept = {shard for shard in held if shard.task.point.n != 32}
    assert set(start(out, name, **sizes).shards) == kept | new > kept

    more = set(start(out, name, law=["exponential", "uniform"]).shards)
    assert {shard for shard in more if shard.task.point.law.name == "exponential"} == held < more
    assert set(start(out, name, law="uniform", seed=2).shards) == planned(
        tmp_path, name, law="uniform", seed=2
    )
    assert planned(out, name) == held


def test_a_deleted_shard_comes_back_and_deleted_tables_cost_nothing(out, name, forecasts):
    held = set(stored_shards(out))
    last = max(held, key=lambda shard: (shard.task.point.n, shard.task.effort, shard.replica))
    (out / "tables").rename(out / "elsewhere")
    assert planned(out, name) == held
    (out / "elsewhere").rename(out / "tables")
    for stored in last.versions():
        (out / "shards" / stored.path).unlink(missing_ok=True)
    assert set(stored_shards(out)) == held - {last}
    assert planned(out, name) == held


def test_a_plan_stands_while_shards_arrive_and_after_the_forecasts_change(out, name, monkeypatch):
    change_forecasts(monkeypatch, tilt=-1)
    abandoned, schedule = start(out, name, 100), start(out, name, 4)
    assert cpu_hours(schedule.shards) < cpu_hours(abandoned.shards) / 5
    pretend(out, schedule.shards[::2] + abandoned.shards[::7])  # some of its jobs were still queued
    assert Schedule(settings(out, name, 4)).jobs == schedule.jobs
    change_forecasts(monkeypatch, time=0.1, noise=10, tilt=2)
    assert Schedule(settings(out, name, 4)).shards == schedule.shards
    pretend(out, schedule.shards)
    for work in (2, 4):
        assert set(start(out, name, work).shards) == set(stored_shards(out))


def test_an_interrupted_run_of_the_release_loses_nothing(out, name, forecasts):
    (out / "study.json").unlink()
    for path in sorted(shard_files(out))[::3]:
        path.unlink()
    assert planned(out, name) > set(stored_shards(out))


def test_a_folder_of_this_version_survives_new_forecasts(tmp_path, monkeypatch):
    schedule = Schedule(settings(tmp_path, "total", 0.4))
    compute_shards(tmp_path, schedule.shards)
    gather(tmp_path, schedule.config, "test")
    change_forecasts(monkeypatch, time=0.05, tilt=-2)
    assert planned(tmp_path / "new", "total", 0.4) != set(schedule.shards)
    assert planned(tmp_path, "total", 0.4) == set(schedule.shards)


@pytest.mark.parametrize("name", ["target"])
def test_the_commands_agree(out, name, tmp_path, capsys):
    """The budget is lowered, so today's forecasts alone would leave shards out."""
    before, files = numbers(out), shard_files(out)
    (file := tmp_path / "config.json").write_text(json.dumps(settings(out, name, 0.1)))
    assert main(["plan", "--config-file", str(file)]) == 0
    assert f"all {len(files)} shards are there" in capsys.readouterr().out
    assert not (out / "plans.json").exists()

    snakemake = [sys.executable, "-m", "snakemake", "-s", workflow_root() / "Snakefile", "-c1"]
    subprocess.run([*snakemake, "-f", "estimates", "--configfile", file], cwd=tmp_path, check=True)
    assert (released_columns(out, before), shard_files(out)) == (before, files)
    assert (
        json.loads((out / "study.json").read_text())["config"]["finite_size"]["target_error"] > 0.04
    )

    (out / "plans.json").write_text("[{")
    assert main(["plan", "--config-file", str(file)]) == 2
    assert "plans.json is damaged" in capsys.readouterr().err
