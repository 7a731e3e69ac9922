"""The default study's estimates must still give the tables that the first release made of them.

default-study.tar.xz is that release's output, less its shards, figures and page, and with every
twentieth row of field_corrections.csv. It is never to be made again.
"""

import runpy
import shutil
import sys
from html.parser import HTMLParser
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
import pytest
import rrgmatch as rm
from drawn import assert_shows_data, drawn
from rrgmatch.analysis.keys import select
from rrgmatch.analysis.results import Results, planned_contents
from rrgmatch.study.config.resolve import resolve_config
from tiny_study import plan_tasks

PANELS = [f"figure{name}" for name in "1a 1b 2a 2b 3a 3b 4a 4b 4c 4d 5a 5b".split()]  # noqa: SIM905
FIGURES = [*PANELS, "gap", "upsilon", "drift", "tails", "complete"]
NAMING = {"where", "statement", "quantity", "problem", "law", "z", "n", "length", "method"}
NAMING |= {"power", "other_power", "role", "powers", "min_size", "h"}
COMMAND = "rrgmatch run --out '/data/<script>é & co'"


def old_tables_are_kept(old, new):
    """Every row and column is still there, with the same numbers. There may be more of both."""
    for path in sorted(old.glob("tables/*.csv")):
        before, after = (pd.read_csv(folder / "tables" / path.name) for folder in (old, new))
        names = [name for name in before if name in NAMING | {"part", "low"}]
        both = before.merge(after, on=names, how="left", suffixes=("", "_now"), validate="1:1")
        for name in before.columns.difference(names):
            was, now = both[name], both[f"{name}_now"]
            if was.dtype.kind == "f":
                same = np.isclose(was, now.astype(float), rtol=1e-6, atol=2e-9, equal_nan=True)
                # An exact value may move within its numerical error, which depends on the grid.
                exact = both.get("method", "") == "exact"
                if name in ("error", "statistical", "sigmas"):
                    same |= exact
                if name == "value" and "error" in both:
                    same |= exact & (abs(was - now) <= both["error"])
            else:
                same = was.fillna("") == now.fillna("")
            assert same.all(), f"{path.name}, {name}:\n{both[~same][[*names, name, now.name]]}"


def run_step(step, folder):
    """As `python -m`, but here, where the theory that other tests have computed is at hand."""
    with mock.patch.object(sys, "argv", ["", step, str(folder)]):
        runpy.run_module("rrgmatch.study.outputs", run_name="__main__")


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    folder = tmp_path_factory.mktemp("old")
    shutil.unpack_archive(Path(__file__).with_name("default-study.tar.xz"), folder, filter="data")
    return folder


@pytest.fixture(scope="module")
def new(old, tmp_path_factory):
    folder = tmp_path_factory.mktemp("new")
    (folder / "tables").mkdir()
    for name in ("tables/estimates.csv", "tables/fields.csv"):
        shutil.copy(old / name, folder / name)
    description = (old / "study.json").read_text().replace('"dpi": 200', '"dpi": 30')
    (folder / "study.json").write_text(description.replace("rrgmatch run", COMMAND))
    run_step("tabulate", folder)
    return folder


def test_the_released_command_gives_the_released_tables(old, new):
    old_tables_are_kept(old, new)
    for name in ("table1.md", "table1.tex", "table2.md", "table2.tex", "summary.md"):
        assert (new / "tables" / name).stat().st_size
    released = rm.open_study(old)
    assert rm.open_study(new).headline == released.headline
    assert_shows_data(released, ["figure1b", "cost-ap-exponential-z4", "upsilon"])
    assert set(Results(new).measured) == planned_contents(plan_tasks(resolve_config()))


def test_the_released_commands_give_the_released_figures(new):
    run_step("draw", new)
    run_step("report", new)
    study = rm.open_study(new)
    assert set(FIGURES) < set(study.figures)
    for name in study.figures:
        assert (new / "figures" / f"{name}.pdf").read_bytes().startswith(b"%PDF")
        assert (new / "figures" / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    assert_shows_data(study, FIGURES)
    figure_1b_shows_the_headline_fit(study)
    the_report_is_one_offline_file(study)


def figure_1b_shows_the_headline_fit(study):
    fit = select(study.values, quantity="coefficient_1", problem="mp", z=3, method="gap_plus_fmp")
    assert "1.07(5)(3)" in study.headline
    for name in ("figure1b", "cost-mp-exponential-z3"):
        [curve] = (line for line in drawn(study, name).lines if len(line.get_xdata()) > 100)
        assert curve.get_ydata()[0] == pytest.approx(fit["value"].item(), abs=1e-3)


def the_report_is_one_offline_file(study):
    tags, text = [], []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.handle_data = text.append
    parser.feed((study.folder / "report.html").read_text(encoding="utf-8"))
    links = [found[name] for _, found in tags for name in ("src", "href") if name in found]
    anchors = {f"#{found['id']}" for _, found in tags if "id" in found}
    assert all(link.startswith("data:image/png") or link in anchors for link in links)
    assert [tag for tag, _ in tags].count("figcaption") == len(study.figures)
    assert "script" not in dict(tags)
    assert COMMAND in text
