"""Tables, figures, report and results page, on made-up studies with known coefficients."""

import math
import re
from functools import partial

import numpy as np
import pytest
import rrgmatch as rm
from drawn import assert_shows_data, drawn
from rrgmatch.analysis.checks import Check, cycle_checks, limit_checks
from rrgmatch.analysis.exact import exact_value
from rrgmatch.analysis.keys import Key, rows, select
from rrgmatch.analysis.results import Results
from rrgmatch.model.point import Point
from rrgmatch.model.value import Value
from rrgmatch.outputs import steps
from rrgmatch.paper.quantities import PAPER_FORMULAS
from rrgmatch.report.text_table import TextTable
from rrgmatch.sampling.dynamics import error_dof
from rrgmatch.sampling.series import series_mean
from synthetic_study import HIGHER_TERMS, SIZES, UPSILON, finite_size, other_parts, write_study

COMMAND = "rrgmatch run --out '/data/<script>é & co'"


def key(quantity, problem, z, source="exact", length=0):
    return Key(quantity, Point.of(problem, "exponential", z, length=length), source)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    out = write_study(tmp_path_factory.mktemp("study") / "l'été", command=COMMAND)
    steps.tabulate(out)
    return Results(out)


def test_the_planted_constants_are_found(study):
    table = study.table("upsilon")
    assert len(table) == 12
    for row in rows(table):
        assert abs(row.value - UPSILON[row.problem]) < 3 * row.error < 0.1
        assert row.value == pytest.approx(row.coefficient - row.cycle_sum, abs=1e-12)
    assert select(table, problem="lmp")["sigmas"].min() > 5


def test_chi2_allows_for_errors_that_come_from_few_sweeps(study):
    found = {(c.key.source, c.dof) for c in (*cycle_checks(study), *limit_checks(study))}
    assert found == {("population", 20), ("swaps", None), ("simulation", None)}

    means, variances = series_mean(np.random.default_rng(1).normal(size=(100, 8000)), np.ones(100))
    checks = [
        Check(key("cost", "mp", 3), 0, Value(mean, error), Value(0, 0), dof=error_dof(100))
        for mean, error in zip(means, np.sqrt(variances), strict=True)
    ]
    assert np.mean([check.chi2 for check in checks]) == pytest.approx(1, abs=0.06)
    assert np.mean([check.sigmas**2 for check in checks]) == pytest.approx(1.25, abs=0.1)


def test_the_planted_half_power_is_found_and_no_other(study):
    table = select(study.table("values"), quantity="coefficient_3/2")
    table = table[table["method"] != "predicted"]
    assert len(table) == 2 * 14
    for row in rows(table):
        assumes_falsely = row.method.endswith("cycles") and UPSILON[row.problem] != 0
        assert assumes_falsely or (
            abs(row.value - HIGHER_TERMS[row.problem].get(1.5, 0)) < 3 * row.error
        )


def test_matching_through_the_gap_adds_independent_errors(study):
    gap, fractional, total = (
        study.values[key("coefficient_1", problem, 3, method)]
        for problem, method in (("gap", "cavity"), ("fmp", "cavity"), ("mp", "gap_plus_fmp"))
    )
    assert total.value == pytest.approx(gap.value + fractional.value)
    assert total.error == pytest.approx(math.hypot(gap.error, fractional.error))


@pytest.mark.parametrize("name", ["large_z", "cycle_methods", "complete"])
def test_samples_scatter_about_their_exact_values(study, name):
    deviations = study.table(name)["sigmas"]
    assert len(deviations) >= 10
    assert deviations.notna().all()
    assert 0.2 < np.mean(deviations**2) < 2.6


def test_the_sampled_field_correction_follows_the_exact_one(study):
    table = select(study.table("field_corrections"), problem="mp", z=15)
    bins, exact = select(table, method="population"), select(table, method="exact")
    assert len(bins) == 40
    expected = np.interp(bins["h"], exact["h"], exact["value"])
    assert bins["value"].to_numpy() == pytest.approx(expected, abs=0.015)


def test_the_covariance_gives_the_quoted_errors(study):
    series = {"problem": "gap", "z": 3, "method": "cavity"}
    cells = select(study.table("fit_parameters"), role="chosen", **series)
    covariance = cells.pivot(index="power", columns="other_power", values="covariance")
    quoted = select(study.table("coefficients"), **series)["statistical"].to_numpy()
    assert np.sqrt(np.diag(covariance))[:3] == pytest.approx(quoted)


def test_the_comparison_shows_agreement_and_disagreement(study):
    table = study.table("comparison")
    assert table["where"].value_counts()[["Table 1", "Table 2"]].tolist() == [26, 26]
    row = next(rows(select(table, paper="0.10214(5)")))
    assert row.verdict == "disagrees"
    assert row.sigmas == pytest.approx((0.102731 - 0.10214) / 5e-5, abs=0.02)
    assert select(table, paper="0.4067(1)")["verdict"].tolist() == ["agrees"]
    assert select(table, paper="0.837903(3)")["verdict"].tolist() == ["too wide to test"]
    assert "not available" not in set(table["verdict"])


def test_partial_sums_add_up():
    def at(quantity, length=0):
        return exact_value(key(quantity, "mp", 3, length=length), PAPER_FORMULAS).value

    assert at("odd_terms_to", 5) == pytest.approx(0.4066065 + 0.1792099, abs=1e-6)
    whole = at("terms_to", 60) + at("odd_terms_beyond", 60)
    assert whole == pytest.approx(1.0389214, abs=2e-6)


def test_published_numbers_stand_beside_the_right_rows(study):
    row = select(study.table("table1"), problem="ap", z=4, quantity="coefficient_2").iloc[0]
    assert (row["paper_value"], row["paper_error"]) == pytest.approx((4.2, 0.1))
    latex = (study.out / "tables" / "table2.tex").read_text(encoding="utf-8")
    assert latex.isascii()
    assert re.search(r"\$7\$ +& \$0\.102731\d\$ +& \$0\.10214\(5\)\$", latex)


def test_text_stays_text_in_latex():
    latex = TextTable("50% & $5", "a_b", ["{x}"], [["\\y"]]).latex()
    assert all(part in latex for part in (r"50\% \& \$5. a\_b", r"\{x\}", r"\textbackslash{}y"))


def barely_started():
    yield from list(finite_size())[:2]
    yield next(row for row in other_parts() if row[0] == "swaps")
    yield "finite_size", "cost", "gap", 3, 16, None, "plain", 0.0, 0.0


@pytest.mark.parametrize("parts", [(), (barely_started,), (other_parts,)])
def test_any_part_may_be_missing(tmp_path, parts):
    steps.tabulate(write_study(tmp_path, parts, partial=True))
    early = rm.open_study(tmp_path)
    assert bool(early.figures) == bool(parts)
    assert_shows_data(
        early, [name for name in early.figures if parts != (barely_started,) or "-" in name]
    )
    assert "PARTIAL" in early.headline
    assert early.values["partial"].all()
    if parts:
        assert "PARTIAL" in (tmp_path / "tables" / "table1.tex").read_text(encoding="utf-8")
        fitted = select(early.table("comparison"), where="Table 1", quantity="coefficient_1")
        assert set(fitted["verdict"]) <= {"not available"}
        assert ("no fit: 2 sizes" in " ".join(fitted["note"])) == (barely_started in parts)


def test_a_study_shows_what_it_holds_and_nothing_of_the_paper(tmp_path):
    own = [partial(finite_size, ("ap", "gap"), degrees=[6])]
    out = write_study(tmp_path, own, laws=["exponential", "uniform"])
    (out / "tables" / "table2.csv").write_text("left from a larger study")
    for step in (steps.tabulate, steps.draw, steps.report):
        step(out)
    study = rm.open_study(out)
    series = [f"cost-{name}-{law}-z6" for name in ("ap", "gap") for law in study.config["law"]]
    assert sorted(study.figures) == sorted([*series, "gap", "upsilon", "constant"])
    assert sorted(path.stem for path in out.glob("figures/*.png")) == sorted(study.figures)
    assert_shows_data(study, study.figures)
    assert not {"table2", "comparison", "field_corrections"} & set(study.tables)

    lines = [line.split() for line in study.headline.splitlines()]
    found = [words[:3] for words in lines if words[1:2] == ["6"]]
    problems = ["assignment", "gap"] * 2 + ["matching"] * 2  # the gap gives matching's b
    assert [words[2] for words in found] == problems
    page = re.sub("base64,[^>]*", "", (out / "report.html").read_text(encoding="utf-8"))
    for text in (study.headline, (out / "tables" / "summary.md").read_text(encoding="utf-8"), page):
        assert "—" not in text
        assert "paper states" not in text

    # The library's fit to the same numbers is the study's.
    data = select(study.estimates, problem="ap", law="uniform")
    limit = {0: rm.cavity_cost("ap", 6, law="uniform")}
    fit = rm.fit_sizes("ap", data["n"], data["value"], data["error"], fixed=limit, order=4)
    row = select(
        study.values, quantity="coefficient_1", problem="ap", law="uniform", method="cavity"
    )
    assert (fit[1].value, fit[1].error) == pytest.approx(tuple(row.iloc[0][["value", "error"]]))
    with pytest.raises(ValueError, match="no figure 'gapp'; did you mean 'gap'"):
        study.draw("gapp")


def test_where_the_theory_refuses_a_law_the_study_says_why_and_fits_what_it_can(tmp_path):
    def costs():
        for n in SIZES:
            yield "finite_size", "cost", "fmp", 3, n, None, "plain", 2 + 1 / n, 1e-5
            yield "complete", "cost", "fmp", n - 1, n, None, "plain", n**0.5, 0.5

    steps.tabulate(write_study(tmp_path, [costs], laws=["poisson(2)"]))
    study = rm.open_study(tmp_path)
    found = study.values.set_index(["quantity", "z", "method"])
    assert "atom" in found.loc[("cost", 3, "exact"), "note"]
    assert found.loc[("coefficient_1", 3, "free"), "value"] == pytest.approx(1, abs=0.02)
    assert found.xs(math.inf, level="z")["value"].isna().all()
    assert "no theory" in study.headline
    assert_shows_data(study, set(study.figures) - {"upsilon"})


def test_a_folder_with_no_study_is_named(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"estimates\.csv is missing"):
        steps.tabulate(tmp_path)


@pytest.mark.parametrize("sizes", [(16, 17, 20, 21, 24, 25, 32, 33, 64, 128), (17, 21, 25, 33, 65)])
def test_the_predicted_second_order_term_stands_beside_the_fit_at_either_parity(tmp_path, sizes):
    series = rm.expansion("fmp", 4)
    limit, a, c = (series[power].value for power in (0, 1, 2))

    def costs():
        for n in sizes:
            cost = limit + a / n + 0.05 / n**2 + (-1) ** n * (c / n**2 + 12 / n**3)
            yield "finite_size", "cost", "fmp", 4, n, None, "multilevel", cost, 1e-7

    steps.tabulate(write_study(tmp_path, [costs]))
    study, both = rm.open_study(tmp_path), sizes[0] == 16
    [row] = rows(select(study.table("coefficients"), method="cavity", power=2))
    assert row.predicted == pytest.approx(c if both else -c)
    assert abs(row.value - row.predicted - 0.05) < 3 * row.error < 0.05
    assert ("for odd N" in study.headline) != both
    ax = drawn(study, "cost-fmp-exponential-z4")
    assert [line.get_linestyle() for line in ax.lines].count("--") == 1 + both
    if both:
        steady = select(study.values, quantity="coefficient_2_steady", method="cavity").iloc[0]
        assert abs(steady["value"] - 0.05) < 3 * steady["error"] < 0.05
        assert select(study.table("fit_parameters"), alternating=True, power=2)["value"].size
    else:
        [stated] = rows(select(study.table("comparison"), quantity="coefficient_2"))
        assert stated.verdict == "not available"


def test_a_figure_has_no_line_for_sizes_it_lacks_and_no_residuals_that_must_vanish(tmp_path):
    """Matching's line is the gap's plus the fractional one, which alone has odd sizes."""

    def odd_sizes():
        limit, a = (rm.expansion("fmp", 4)[power].value for power in (0, 1))
        for n in (17, 25, 33, 49, 65):
            cost = limit + a / n + 5 / n**2 - 30 / n**3
            yield "finite_size", "cost", "fmp", 4, n, None, "multilevel", cost, 2e-6

    def three_sizes():
        return (row for row in other_parts() if row[0] == "swaps" and row[4] > 32)

    even_sizes = partial(finite_size, ("mp", "fmp", "gap"), [4])
    steps.tabulate(write_study(tmp_path, [even_sizes, odd_sizes, three_sizes]))
    study = rm.open_study(tmp_path)
    for problem, count in (("fmp", 2), ("mp", 1)):
        ax = drawn(study, f"cost-{problem}-exponential-z4")
        assert [len(line.get_xdata()) for line in ax.lines].count(200) == count
        assert len(ax.figure.axes) == 2
    ax = drawn(study, "cycle_term-mp-exponential-z3-length3")
    assert (len(ax.figure.axes), ax.get_title("left")) == (1, "")
