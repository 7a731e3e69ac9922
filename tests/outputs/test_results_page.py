"""The published page, and the same page for made-up studies."""

import json
import math
import re
import runpy
import shlex
import sys
from pathlib import Path

import matplotlib.image
import pandas as pd
import pytest
import rrgmatch
from rrgmatch.analysis.keys import select
from rrgmatch.analysis.pooling import write_pooled
from rrgmatch.analysis.results import Results
from rrgmatch.outputs.results_page import publish
from rrgmatch.study.config.files import read_settings
from rrgmatch.study.config.resolve import resolve_config
from synthetic_study import finite_size, write_study
from tiny_study import plan_tasks

ROOT = Path(__file__).parents[2]
PUBLISHED = sorted(f"published/{folder.name}" for folder in (ROOT / "published").iterdir())


def test_one_command_redraws_the_published_page_and_figures(tmp_path, monkeypatch):
    recipes = (ROOT / "Makefile").read_text(encoding="utf-8").replace("\\\n", "")
    command = shlex.split(re.search(r"-m (rrgmatch.study.outputs.publish .*)", recipes)[1])
    assert set(PUBLISHED) < set(command)
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr(sys, "argv", [*command, "--docs", str(tmp_path)])
    monkeypatch.delitem(sys.modules, command[0], raising=False)  # the doctests have imported it
    runpy.run_module(command[0], run_name="__main__")
    page, stored = ((docs / "results.md").read_text("utf-8") for docs in (tmp_path, ROOT / "docs"))
    assert page == stored, "run `make results`"
    names = re.findall(r'src="(.*?)"', page)
    assert {ROOT / "docs" / name for name in names} == set((ROOT / "docs" / "figures").iterdir())
    for name in names:
        new, old = (matplotlib.image.imread(docs / name) for docs in (tmp_path, ROOT / "docs"))
        assert new.shape == old.shape
        # Another Matplotlib may move the marks a little, but not change how much ink they take.
        assert (1 - new).sum() == pytest.approx((1 - old).sum(), rel=0.1)

    constant = json.loads((Path(rrgmatch.__file__).parent / "theory/constant.json").read_text())
    assert f"$C$ = {constant['value']:.3f}(" in page
    assert constant["command"] in page
    results = (ROOT / "README.md").read_text("utf-8").partition("## Results")[2].partition("##")[0]
    quoted = re.findall(r"\d[\d.]+\(\d+\)\(\d+\)", results)
    assert quoted
    assert [number for number in quoted if number not in page] == []


@pytest.mark.parametrize("folder", PUBLISHED)
def test_a_published_run_is_whole_and_is_that_of_its_config(folder):
    study, config = (
        Results(ROOT / folder),
        resolve_config(read_settings(ROOT / folder / "config.yaml")),
    )
    assert not study.warning
    assert (study.config["seed"], study.config["fit"]) == (config["seed"], config["fit"])
    found = study.table("estimates")[["part", "problem", "law", "z", "n"]].itertuples(index=False)
    planned = ((task.part.name, task.point) for task in plan_tasks(config))
    assert set(found) == {(part, p.problem.name, p.law.name, p.z, p.n) for part, p in planned}


def made_up(out, **settings):
    return write_study(out, (lambda: finite_size(("ap", "fmp", "lmp"), (3,)),), **settings)


def test_pooling_two_equal_runs_averages_them(tmp_path):
    runs = [Results(made_up(tmp_path / str(seed), seed=seed)) for seed in (1, 2)]
    write_pooled(runs, tmp_path)
    runs.append(Results(tmp_path))
    a, b, both = (select(run.table("estimates"), problem="ap", n=16).iloc[0] for run in runs)
    assert both["value"] == pytest.approx((a["value"] + b["value"]) / 2, abs=1e-14)
    assert both["error"] == pytest.approx(a["error"] / math.sqrt(2))
    assert len(pd.read_csv(tmp_path / "tables" / "estimates.csv")) == len(
        runs[0].table("estimates")
    )


@pytest.mark.parametrize(
    ("settings", "reason"), [({"seed": 1}, "same master seed"), ({"partial": True}, "partial")]
)
def test_dependent_or_unfinished_runs_are_not_published(tmp_path, settings, reason):
    runs = [made_up(tmp_path / "first"), made_up(tmp_path / "second", **{"seed": 2} | settings)]
    with pytest.raises(ValueError, match=reason):
        publish(runs, tmp_path / "docs")
    assert not (tmp_path / "docs").exists()


def test_data_that_contradict_a_formula_get_the_answer_no(tmp_path):
    """The made-up assignment has υ_z = −1.5, not the formula's −1.542, and the loopy one 0.02."""
    runs = [made_up(tmp_path / "first"), made_up(tmp_path / "second", seed=2)]
    text = publish(runs, tmp_path / "docs").read_text(encoding="utf-8")
    verdicts = re.findall(r"\| (?:The )?(\w+) .* \*\*(Yes|No)\*\* \|", text)
    assert verdicts == [("Assignment", "No"), ("fractional", "Yes"), ("loopy", "No")]
    assert "half power" not in text
    assert shlex.split(re.search("outputs.publish (.*)", text)[1]) == ["first", "second"]
    assert all((tmp_path / "docs" / name).is_file() for name in re.findall(r'src="(.*?)"', text))
