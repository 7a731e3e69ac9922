"""A study that is given hours or an error bar, in place of samples and seeds."""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from rrgmatch.cli.main import main
from rrgmatch.fitting.least_squares import Series
from rrgmatch.fitting.rule import Form, fit_by_rule
from rrgmatch.model.point import Point
from rrgmatch.sampling.cost import CostSampler, variance_of_sample
from rrgmatch.sampling.sampler import Request
from rrgmatch.study.config.resolve import preset_counts, resolve_config
from rrgmatch.study.estimates import gather
from rrgmatch.study.plan import allocation
from rrgmatch.study.plan.allocation import by_series
from rrgmatch.study.plan.grid import plan_shards
from rrgmatch.study.shards.compute import compute_shards
from rrgmatch.study.shards.records import config_for_folder, record_path
from tiny_study import numbers, plan_tasks, shard_files, tiny_config

ALONE = dict.fromkeys(("large_z", "complete", "population", "cycles", "swaps"), False)


def plan(*layers, **finite_size):
    return plan_shards(resolve_config(ALONE, *layers, {"finite_size": finite_size}))


def hours(shards):
    return sum(shard.task.cpu_seconds for shard in shards) / 3600


@pytest.mark.parametrize(
    ("key", "amounts"),
    [("cpu_hours", (0.02, 0.021, 0.5, 30)), ("target_error", (0.1, 0.02, 0.019))],
)
def test_asking_for_more_adds_shards_and_keeps_the_old_ones(key, amounts):
    plans = [set(plan(**{key: amount})) for amount in amounts]
    assert all(plans[k] < plans[k + 1] for k in range(len(plans) - 1))
    if key == "cpu_hours":
        assert all(0.9 < hours(one) / asked <= 1 for one, asked in zip(plans, amounts, strict=True))


def test_a_total_is_shared_by_the_series_of_its_case():
    series = by_series(plan(cpu_hours={"gap": 2, "mp": "0.5 per series", "default": 0.6}))
    for limit, shards in series.items():
        each = {"gap": 1, "mp": 0.5}.get(limit.problem.name, 0.1)
        assert hours(shards) == pytest.approx(each, rel=0.2)


def test_the_plan_depends_neither_on_rounding_nor_on_the_fit_nor_on_other_series(monkeypatch):
    before = set(plan())
    assert set(plan({"fit": {"min_size": 32, "order": 3}})) == before
    assert set(plan({"law": ["uniform", "exponential"]}, z="3..5")) > before
    tied = plan({"law": ["uniform", "exponential"]}, cpu_hours=0.3)
    rng = np.random.default_rng(1)
    monkeypatch.setattr(
        allocation,
        "variance_of_sample",
        lambda *arguments: variance_of_sample(*arguments) * rng.normal(1, 1e-12),
    )
    assert plan({"law": ["uniform", "exponential"]}, cpu_hours=0.3) == tied


def quoted_error(shards, repeats=25):
    """The geometric mean of the errors that the fit rule quotes on simulated data."""
    [limit], tasks = by_series(shards), [shard.task for shard in shards]
    sizes = sorted({task.point.n for task in tasks})
    weights = np.zeros(len(sizes))
    for task in tasks:
        weights[sizes.index(task.point.n)] += task.effort / variance_of_sample(
            task.point, "multilevel"
        )
    n, errors, rng = np.array(sizes, dtype=float), weights**-0.5, np.random.default_rng(2)
    higher = np.exp(-1 / n**0.5) * -3.6 / n**1.5 if limit.problem.frustrated else 7 / (n + 2) ** 2
    higher *= (-1) ** n
    form = Form.of(limit.problem, fixed=(0,))
    fits = (
        fit_by_rule(Series(n, rng.normal(higher, errors), errors), form, 5) for _ in range(repeats)
    )
    return np.exp(np.nanmean([np.log(fit.coefficient(1).error) for fit in fits]))


@pytest.mark.parametrize(("preset", "problem"), [("quick", "ap"), ("standard", "gap")])
def test_a_budget_beats_the_counts_in_the_same_time(preset, problem):
    one = {"preset": preset, "finite_size": {"problems": problem, "z": 3}}
    counted = plan(one, **preset_counts(preset))
    assert quoted_error(plan(one, cpu_hours=hours(counted))) < 0.95 * quoted_error(counted)


@pytest.mark.parametrize(("problem", "target"), [("ap", 5e-3), ("fmp", 4e-4), ("gap", 1e-2)])
def test_the_fit_rule_quotes_the_target_error(problem, target):
    assert 1 / 1.4 < quoted_error(plan(problems=problem, z=3, target_error=target)) / target < 1.4


def test_odd_sizes_sharpen_the_fractional_fit_as_forecast():
    both = plan(problems="fmp", z=4, target_error=2e-3)
    even = sorted({shard.task.point.n for shard in both if shard.task.point.n % 2 == 0})
    found = quoted_error(both)
    assert 1 / 1.4 < found / 2e-3 < 1.4
    assert found < 0.8 * quoted_error(plan(problems="fmp", z=4, sizes=even, cpu_hours=hours(both)))


@pytest.mark.parametrize(
    ("problem", "law", "z", "n", "method"),
    [
        ("mp", "exponential", 3, 64, "multilevel"),
        ("ap", "gamma(2)", 4, 96, "multilevel"),
        ("fmp", "uniform", 6, 32, "multilevel"),
        ("lmp", "exponential", 4, 200, "multilevel"),
        ("gap", "uniform", 4, 96, "multilevel"),
        ("ap", "uniform", 4, 64, "paper"),
        ("fmp", "exponential", 5, 40, "plain"),
    ],
)
def test_the_forecast_noise_is_that_of_the_sampler(problem, law, z, n, method):
    point = Point.of(problem, law, z, n)
    found = CostSampler().run(Request(point, method, 2000), 1, 0).estimate("cost").error
    forecast = (variance_of_sample(point, method) / 2000) ** 0.5
    assert 1 / 1.5 < found / forecast < 1.5


def test_a_raised_budget_gives_the_numbers_of_a_fresh_run_with_one_row_a_point(tmp_path):
    def run(out, budget):
        config = tiny_config(**ALONE, finite_size={"problems": "lmp", "cpu_hours": budget})
        compute_shards(out, shards := plan_shards(config, out))
        gather(out, config, "")
        return shards

    run(tmp_path / "raised", 1e-4)
    stored = shard_files(tmp_path / "raised")
    shards = run(tmp_path / "raised", 2e-4)
    run(tmp_path / "fresh", 2e-4)
    assert stored.items() < shard_files(tmp_path / "raised").items()
    rows = numbers(tmp_path / "raised")
    assert rows == numbers(tmp_path / "fresh")
    assert [int(row["n"]) for row in rows] == [16, 24, 32, 48, 64]
    assert len({shard.task.effort for shard in shards if shard.task.point.n == 64}) > 1
    assert sum(int(row["samples"]) for row in rows) == sum(shard.task.effort for shard in shards)


def test_plan_prints_the_error_bars_and_says_when_the_hours_are_too_few(capsys, tmp_path):
    options = ["plan", "--out", str(tmp_path), "--config"]
    assert main([*options, "finite_size.target_error=0.01"]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines() if "exponential" in line]
    assert [row[0] for row in rows[:10:2]] == ["mp", "ap", "fmp", "lmp", "gap"]
    assert all(0.003 < float(row[-1]) <= 0.01 for row in rows[:10])
    assert main([*options, "finite_size.cpu_hours=1e-6"]) == 0
    assert "cpu_hours is too small" in capsys.readouterr().out


def test_released_configs_and_folders_keep_their_shards(tmp_path):
    archive = Path(__file__).parents[2] / "released" / "default-study.tar.xz"
    shutil.unpack_archive(archive, tmp_path, filter="data")
    released = pd.read_csv(tmp_path / "tables/estimates.csv").query("part == 'finite_size'")
    record_path(tmp_path, 1).parent.mkdir(parents=True)
    config = json.loads((tmp_path / "study.json").read_text())["config"]
    record_path(tmp_path, 1).write_text(json.dumps(config))

    def samples(config):
        tasks = plan_tasks(config).items()
        return [task.effort * seeds for task, seeds in tasks if task.part.name == "finite_size"]

    folder = {"out": str(tmp_path)}
    assert samples(config_for_folder(folder)) == released["samples"].tolist()
    assert samples(resolve_config({"finite_size.seeds": 4})) == (2 * released["samples"]).tolist()
    assert "seeds" not in config_for_folder(folder, {"finite_size.cpu_hours": 1})["finite_size"]


def test_a_folder_keeps_its_presets_earlier_hours(tmp_path):
    earlier = resolve_config({"finite_size.cpu_hours": "0.0015 per series"})
    record_path(tmp_path, 1).parent.mkdir(parents=True)
    record_path(tmp_path, 1).write_text(json.dumps(earlier))
    folder = {"out": str(tmp_path)}
    assert config_for_folder(folder) == earlier | folder != resolve_config(folder)
    assert config_for_folder(folder, {"finite_size.cpu_hours": 1})["finite_size"]["cpu_hours"] == 1
