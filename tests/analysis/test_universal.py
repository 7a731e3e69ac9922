"""The constant C and the cut-off of long cycles."""

import json
from functools import partial

import numpy as np
import pytest
import rrgmatch as rm
from drawn import assert_shows_data, drawn
from rrgmatch import theory
from rrgmatch.analysis.keys import select
from rrgmatch.outputs import steps
from rrgmatch.study.estimates import gather
from rrgmatch.study.parts import PARTS
from rrgmatch.study.plan.grid import plan_shards
from rrgmatch.study.shards.compute import compute_shards
from synthetic_study import SIZES, write_study
from tiny_study import tiny_config


def gaps(constants):
    """Gaps with a planted C for each z, and higher terms that depend on z."""
    for z, constant in constants.items():
        a, b = rm.expansion("gap", z)[1].value, -constant / theory.three_way_ties(z).value ** 0.5
        for n in SIZES:
            gap = a / n + b / n**1.5 + 12 / z / n**2 - z / n**2.5
            yield "finite_size", "cost", "gap", z, n, None, "multilevel", gap, 1e-6


@pytest.mark.parametrize(("at_4", "universal"), [(0.9, True), (0.98, False)])
def test_a_planted_constant_is_found_and_two_are_told_apart(tmp_path, capsys, at_4, universal):
    """The planted value is far from the stored one, which must play no part."""
    steps.tabulate(write_study(tmp_path, [partial(gaps, {3: 0.9, 4: at_4})]))
    study = rm.open_study(tmp_path)
    at_3, other, joint = study.table("constant").itertuples()
    assert abs(at_3.value - 0.9) < 3 * at_3.error < 0.05
    assert (joint.dof, joint.p_value > 0.01) == (1, universal)
    assert abs(joint.value - (0.9 + at_4) / 2) < 3 * joint.error + (at_4 - 0.9) / 2
    assert joint.statistical == pytest.approx((at_3.error**-2 + other.error**-2) ** -0.5)
    assert "C = −b √J3 = 0.9" in study.headline or "C = −b √J3 = 0.89" in study.headline
    assert_shows_data(study, ["constant"])

    steps.constant(tmp_path)
    stored = json.loads(capsys.readouterr().out)
    assert stored["value"] == pytest.approx(joint.value, abs=1e-5)
    assert stored["command"] == "rrgmatch run --config seed=1"


def test_long_cycles_of_different_z_laws_and_sizes_fall_on_one_curve(tmp_path):
    part = {
        "problems": "fmp",
        "z": {"uniform": 3, "default": 4},
        "sizes": [100, 400],
        "samples": 3000,
    }
    config = tiny_config(
        **dict.fromkeys(PARTS, False) | {"instances": part}, law="uniform, gamma(2)"
    )
    compute_shards(tmp_path, plan_shards(config))
    gather(tmp_path, config, "test")
    steps.tabulate(tmp_path)
    study = rm.open_study(tmp_path)
    assert_shows_data(study, study.figures)
    assert "N × variance of the cost" in study.headline
    variances = select(study.values, quantity="scaled_cost_variance")
    fitted, exact = (select(variances, method=one)["value"] for one in ("instances", "predicted"))
    assert len(fitted) == 2
    assert fitted.tolist() == pytest.approx(exact.tolist(), rel=0.15)

    curves = [bars.lines[0].get_xydata().T for bars in drawn(study, "cutoff").containers]
    heights = np.array([np.interp([0.5, 1.7, 3.5], *curve) for curve in curves])
    assert heights.shape == (4, 3)
    assert np.ptp(heights, axis=0).max() < 0.2
    assert heights.mean(axis=0) == pytest.approx([0.95, 0.5, 0.05], abs=0.1)
