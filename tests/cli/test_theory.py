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
