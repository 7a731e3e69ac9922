"""Studies of graphs that are not regular and of penalties, from the config to the report."""

import json
import re

import numpy as np
import pytest
import rrgmatch as rm
from drawn import assert_shows_data
from rrgmatch.analysis.keys import select
from rrgmatch.analysis.results import Results, planned_contents
from rrgmatch.outputs import steps
from rrgmatch.study.config.files import parse_yaml
from rrgmatch.study.config.resolve import resolve_config
from rrgmatch.study.config.schema import ConfigError
from rrgmatch.study.estimates import gather
from rrgmatch.study.parts import PARTS
from rrgmatch.study.plan.grid import plan_shards
from rrgmatch.study.plan.tasks import Shard
from rrgmatch.study.shards.compute import compute_shards
from rrgmatch.study.shards.files import Result, read_shard, write_shard
from tiny_study import plan_tasks

DEGREES = "degrees(1:0.25,3:0.75)"


def config_of(**parts):
    return resolve_config(dict.fromkeys(PARTS, False) | parts | {"figures": {"dpi": 30}})


def large_z(**keys):
    return config_of(large_z={"problems": "lmp", "z": 3, "sizes": 20, "samples": 10} | keys)


def run(out, config):
    compute_shards(out, plan_shards(config))
    gather(out, config, "test")
    steps.tabulate(out)
    return rm.open_study(out)


@pytest.mark.parametrize(
    ("text", "spelt"),
    [
        ("GNP( 2.50 )", ["gnp(2.5)"]),
        ("3..4, gnm(3)", [3, 4, "gnm(3)"]),
        ("degrees(3: 0.75, 1: 1/4)", [DEGREES]),
        ("[4, degrees(1: 0.25, 3: 0.75), degrees(4: 1)]", [4, DEGREES]),
        ("{1: 0.25, 3: 0.75}", [DEGREES]),
        ("[{1: 0.25, 3: 0.75}, degrees(binom(6, 0.5))]", [DEGREES, "degrees(binom(6,0.5))"]),
    ],
)
def test_an_ensemble_has_one_spelling_which_its_shards_keep(text, spelt):
    config = large_z(**parse_yaml(f"z: {text}\npenalty: [none, -1e-5, 2.5]", "test"))
    assert config["large_z"]["z"] == spelt
    assert resolve_config(json.loads(json.dumps(config))) == config
    shards = plan_shards(config)
    assert len({shard.path for shard in shards}) == 3 * len(spelt)
    assert [Shard.from_path(shard.path) for shard in shards] == shards


def test_a_setting_may_depend_on_the_ensemble_and_the_penalty():
    config = large_z(
        z=[3, "gnp(3)", "gnm(4)"],
        penalty={"z = GNP(3.0)": [1, 2], "z>3": 5, "default": "none"},
        samples={"penalty=none": 10, "penalty<2": 20, "gnm(4)": 30, "default": 40},
    )
    found = {task.point.name.partition("l-")[2]: task.effort for task in plan_tasks(config)}
    assert found == {
        "z3-n20": 10,
        "gnp(3)-penalty1-n20": 20,
        "gnp(3)-penalty2-n20": 40,
        "gnm(4)-penalty5-n20": 30,
    }


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"z": "degrees(1: 0.5, 3: 0.4)"}, "large_z.z: .*sum to 1, not to 0.9"),
        ({"z": "gnm(2.5)", "sizes": 22}, "large_z.sizes: .*no whole number of edges"),
        ({"z": "degrees(1: 0.5, 30: 0.5)"}, "large_z.sizes: .*can have 30 edges"),
        ({"z": "gpn(3)"}, r"large_z.z: .*gnp\(3\)"),
        ({"z": 2.5}, "large_z.z: "),
        ({"z": "gnp(3)", "problems": "fmp"}, "large_z.*penalty"),
        ({"penalty": "high"}, "large_z.penalty: 'high' is not a number"),
        ({"z": dict.fromkeys(range(1, 33), 1 / 32)}, "large_z.z: .*too long"),
    ],
)
def test_a_mistake_is_named_before_anything_runs(keys, message):
    with pytest.raises(ConfigError, match=message):
        plan_tasks(large_z(**keys))


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Four settings share z = 3, so a table or figure that went by z alone would mix them."""
    where = {"z": [3, "gnp(3)"], "penalty": ["none", 1]}
    finite_size = {
        "problems": ["mp", "fmp", "gap"],
        "penalty": {"mp": ["none", 1], "gnp(3)": 1, "default": []},
        "sizes": [16, 20, 24, 32, 48, 64],
        "samples": 600,
        "seeds": 1,
    }
    config = config_of(
        finite_size=where | finite_size,
        population=where | {"problems": "lmp", "size": 1e4, "sweeps": 100},
        instances=where | {"problems": "mp", "sizes": [40, 80, 160], "samples": 300},
    )
    out = tmp_path_factory.mktemp("study")
    found = run(out, config)
    assert set(Results(out).measured) == planned_contents(plan_tasks(config))
    return found


def test_each_fit_stands_beside_its_own_prediction(study):
    table = select(study.table("coefficients"), power=1, method="cavity", problem="mp")
    assert list(table.columns[-2:]) == ["ensemble", "penalty"]
    assert table["z"].tolist() == [3, 3, 3]
    for row in table.itertuples():
        penalty = None if np.isnan(row.penalty) else row.penalty
        assert row.predicted == pytest.approx(
            rm.expansion("mp", row.ensemble, penalty=penalty)[1].value
        )
        assert abs(row.predicted_sigmas) < 4
    summed = select(study.values, quantity="coefficient_1", method="gap_plus_fmp")
    assert summed[["ensemble", "penalty"]].values.tolist() == [["gnp(3)", 1]]
    assert re.search(r"gnp\(3\) +1 +matching +0\.853602", study.headline)


def test_matching_with_no_penalty_is_fitted_and_the_table_says_why_it_has_no_theory(study):
    own = select(study.values, quantity="cost", problem="mp", ensemble="gnp(3)")
    own = own[own["penalty"].isna()].set_index("method")
    assert "penalty" in own.loc["exact", "note"]
    assert set(own.index) == {"exact", "free"}


def test_the_papers_tables_hold_only_the_papers_setting(study):
    for name in ("table1", "comparison"):
        assert set(study.table(name)["ensemble"]) == {"z3"}
        assert study.table(name)["penalty"].isna().all()


def test_populations_and_optima_agree_with_the_theory(study):
    limits = study.table("large_z")
    assert len(select(limits, quantity="cost")) == 4
    assert limits["sigmas"].abs().max() < 5
    values = Results(study.folder).values
    fitted = [key for key in values if key.source == "instances" and values.expected(key).known]
    assert sorted(key.quantity for key in fitted) == [
        "scaled_cost_variance",
        *["unmatched_share"] * 2,
    ]
    assert max(abs(values.deviation(key)) for key in fitted) < 4


def test_every_figure_shows_data(study):
    assert {"ensembles", "ensemble-limits", "rank_probability-mp-exponential-z3"} < {*study.figures}
    assert_shows_data(study, study.figures)


def test_a_shard_from_before_an_observable_counts_for_the_others(tmp_path):
    part = {"problems": "fmp", "z": 3, "sizes": 20, "samples": 100}
    [old] = plan_shards(config := config_of(instances=part))
    tally = old.draw(1).only("scaled_cost_variance")
    write_shard(tmp_path / "shards", old, Result(tally, 1.0))
    study = run(tmp_path, config)
    assert select(study.estimates, quantity="rank_probability")["value"].isna().all()
    for step in (steps.draw, steps.report):
        step(tmp_path)

    more = config_of(instances=part | {"seeds": 2})
    estimates = run(tmp_path, more).estimates
    new = read_shard(tmp_path / "shards", plan_shards(more)[1]).tally
    [variance] = select(estimates, quantity="scaled_cost_variance").itertuples()
    both = (tally.mean["scaled_cost_variance"] + new.mean["scaled_cost_variance"]) / 2
    assert (variance.samples, variance.value) == (200, pytest.approx(both))
    ranks = select(estimates, quantity="rank_probability")
    assert ranks["value"].tolist() == pytest.approx(new.mean["rank_probability"])
    assert set(ranks["samples"]) == {100}


def test_a_study_opened_by_a_relative_path_survives_a_change_of_folder(study, monkeypatch):
    monkeypatch.chdir(study.folder.parent)
    opened = rm.open_study(study.folder.name)
    monkeypatch.chdir(study.folder / "tables")
    assert opened.estimates.equals(study.estimates)
    assert opened.tables == study.tables
