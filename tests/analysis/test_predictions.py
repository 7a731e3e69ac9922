"""Each test of a prediction passes made-up data that follow it, and fails those that do not."""

import numpy as np
import pandas as pd
import pytest
import rrgmatch as rm
from rrgmatch import theory
from rrgmatch.analysis.checks import Agreement, Check
from rrgmatch.analysis.keys import Key
from rrgmatch.analysis.predictions import agreements
from rrgmatch.analysis.results import Results
from rrgmatch.model.point import Point
from rrgmatch.model.value import Value
from rrgmatch.outputs import steps
from synthetic_study import SIZES, write_study

TESTS = ("parity", "limits", "corrections", "variance", "ranks")


def made_up_rows(wrong):
    """Yield (part, quantity, problem, ensemble, N, rank, value, error). `wrong` is 3% off."""
    factor = {name: 1.03 if name == wrong else 1 for name in TESTS}
    terms = {power: one.value for power, one in rm.expansion("fmp", 4).items()}
    for n in (*SIZES, 17, 25, 33, 49, 65):
        alternating = (-1) ** n * (factor["parity"] * terms[2] / n**2 + 12 / n**3)
        yield "finite_size", "cost", "fmp", "z4", n, 0, terms[0] + terms[1] / n + alternating, 1e-7
    terms = {power: one.value for power, one in rm.expansion("lmp", "gnp(3)").items()}
    for n in SIZES:
        cost = factor["limits"] * terms[0] + factor["corrections"] * terms[1] / n + 0.3 / n**2
        yield "finite_size", "cost", "lmp", "gnp(3)", n, 0, cost, 1e-6
    for n in SIZES[:8:2]:
        variance = factor["variance"] * theory.scaled_cost_variance("ap", 3).value - 2 / n
        yield "instances", "scaled_cost_variance", "ap", "z3", n, 0, variance, 1e-4
        for k in (1, 2):
            chance = factor["ranks"] * theory.rank_probability("mp", 3, k).value
            chance += 2 / n**1.5 - 0.5 / n  # matching's half power, which a parabola would miss
            yield "instances", "rank_probability", "mp", "z3", n, k, chance, 1e-5


@pytest.mark.parametrize("wrong", [None, *TESTS])
def test_a_planted_error_fails_the_test_that_it_concerns(tmp_path, wrong):
    names = ["part", "quantity", "problem", "ensemble", "n", "argument", "value", "error"]
    table = pd.DataFrame(made_up_rows(wrong), columns=names)
    table["value"] = np.random.default_rng(1).normal(table["value"], table["error"])
    table = table.assign(law="exponential", z=3, length=0, penalty=None, method="plain")
    write_study(tmp_path, ())
    table.to_csv(tmp_path / "tables" / "estimates.csv", index=False)
    steps.theory(tmp_path)
    steps.fit(tmp_path)
    tests = agreements(Results(tmp_path))
    assert [len(tests["ranks"].only(argument=k)) for k in (1, 2, 3)] == [1, 1, 0]
    assert max(check.sampled.error for check in tests["ranks"]) < 2e-4
    failed = {name for name in TESTS if not (tests[name] and tests[name].holds)}
    # a is fitted with E fixed, so a wrong E spoils it too.
    assert failed == {None: set(), "limits": {"limits", "corrections"}}.get(wrong, {wrong})


@pytest.mark.parametrize(
    ("deviations", "holds"), [([2, 0], True), ([3.1] + [0] * 20, False), ([2] * 5, False)]
)
def test_one_far_case_or_many_near_ones_reject_a_prediction(deviations, holds):
    key = Key("cost", Point.of("mp", "exponential"))
    checks = [Check(key, 0, Value(0.1 * x, 0.06, 0.08), Value(0, 0)) for x in deviations]
    test = Agreement([*checks, Check(key, 0, Value(), Value(0, 0))])
    assert (test.dof, test.holds) == (len(deviations), holds)
    assert test.chi2 == pytest.approx(sum(x * x for x in deviations))
    assert test.statistical_chi2 == pytest.approx(test.chi2 / 0.6**2)
