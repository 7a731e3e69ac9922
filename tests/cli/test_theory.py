"""`rrgmatch theory`."""

import json

import pytest
from rrgmatch import theory
from rrgmatch.cli.main import main


def test_prints_a_table_for_each_z(capsys):
    assert main(["theory", "--z", "3", "inf", "--max-length", "4"]) == 0
    finite, infinite = capsys.readouterr().out.split("z = inf")
    assert "0.837902861" in finite and "-0.00919846" in finite
    assert "0.135290" in infinite and "length 5" not in infinite


def test_law_is_used(capsys):
    assert main(["theory", "--z", "3", "--law", "Uniform"]) == 0
    assert f"{theory.cavity_cost('lmp', 3, 'uniform').value:.9f}" in capsys.readouterr().out


@pytest.mark.parametrize("words", [["--z", "3", "2"], ["--z", "nan"], ["--law", "gauss"]])
def test_bad_options_stop_it_before_any_table(words, capsys):
    assert main(["theory", *words]) == 2
    printed = capsys.readouterr()
    assert printed.out == "" and words[0].lstrip("-") in printed.err


def test_json_holds_the_expansion_in_full(capsys):
    assert main(["theory", "--z", "3", "inf", "--max-length", "3", "--json"]) == 0
    records = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    found = {(r["z"], r["problem"], r["quantity"]): (r["value"], r["error"]) for r in records}
    assert len(found) == len(records)
    for z, problem in ((3, "ap"), ("inf", "gap")):
        terms = theory.expansion(problem, float(z)).values()
        for name, term in zip(("E_z", "a", "b"), terms, strict=True):
            assert found[z, problem, name] == (term.value, term.error)
    assert found[3, "fmp", "c"][0] == theory.expansion("fmp", 3)[2].value
    assert found[3, "lmp", "scaled_cost_variance"][0] == theory.scaled_cost_variance("lmp", 3).value
    assert {(r["ensemble"], r["penalty"]) for r in records} == {("z3", None), ("zinf", None)}


def test_an_ensemble_with_a_penalty(capsys):
    assert main(["theory", "--z", "gnp(3)", "--penalty", "1", "--max-length", "3", "--json"]) == 0
    printed = capsys.readouterr()
    records = json.loads(printed.out)
    assert {(r["z"], r["ensemble"], r["penalty"]) for r in records} == {(3, "gnp(3)", 1)}
    found = {(r["problem"], r["quantity"]): r["value"] for r in records}
    assert found["mp", "unmatched_share"] == pytest.approx(0.230768, abs=1e-6)
    assert found["gap", "a"] == pytest.approx(found["mp", "a"] - found["fmp", "a"])
    assert ("ap", "E_z") not in found and "assignment" in printed.err


def test_an_ensemble_with_no_penalty_leaves_the_loopy_problem(capsys):
    assert main(["theory", "--z", "gnp(2)", "--law", "uniform", "--max-length", "3"]) == 0
    printed = capsys.readouterr()
    assert "(lmp)" in printed.out and "(mp)" not in printed.out and "penalty" in printed.err


def test_a_penalty_that_all_vertices_pay(capsys):
    assert main(["theory", "--z", "2", "--penalty", "-1", "--max-length", "3"]) == 0
    assert "-2.000000000" in capsys.readouterr().out
