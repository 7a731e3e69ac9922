"""The main results, in a dozen lines."""

import math
from pathlib import Path

from rrgmatch.model.problems import PROBLEMS
from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.published import published_table
from rrgmatch.study.outputs.reading import numbers
from rrgmatch.study.outputs.reading.display import Display
from rrgmatch.study.outputs.reading.labels import TITLES, TWO_ERRORS
from rrgmatch.study.outputs.reading.paper import verdict_counts
from rrgmatch.study.outputs.values import Key, Values


def sharpest(values: Values, key: Key) -> Key:
    """Return the key of the fit to quote: for matching, through the gap where the study allows."""
    through_gap = key._replace(method="gap_plus_fmp")
    return through_gap if values[through_gap].known else key._replace(method="cavity")


def headline_table(study: StudyFolder) -> Display:
    """The limit, the 1/N coefficient and υ_z of each problem."""
    values, published, body = study.values, published_table("Table 1"), []
    for law in study.laws:
        for z in sorted(set(study.table("table1")["z"])):
            for problem in PROBLEMS:
                cost = Key("cost", problem, law, z)
                if cost in values:
                    fit = sharpest(values, cost._replace(quantity="coefficient_1"))
                    body.append(
                        [
                            *(law, f"{z:g}", TITLES[problem], numbers.exact(values[cost], 8)),
                            numbers.sampled(values[fit]),
                            published[fit].text if fit in published else numbers.NOTHING,
                            numbers.exact(values[cost._replace(quantity="cycle_sum")], 6),
                            numbers.sampled(values[fit._replace(quantity="upsilon")]),
                        ]
                    )
    header = ["Law", "z", "Problem", "E_z, exact", "a, fitted", "a, paper", "Cycle sum", "υ_z"]
    caption = f"υ_z = a − cycle sum. {TWO_ERRORS}"
    title = "Average optimal cost E_z + a/N + …"
    return Display(title, caption, header, body).without_single_law()


def headline_sentences(study: StudyFolder) -> list[str]:
    """The N^(-3/2) term of matching, the fits that failed and the tally of the comparison."""
    sentences = []
    for law in study.laws:
        fitted = {key.z for key in study.values if key.law == law and key.method == "cavity"}
        keys = [Key("coefficient_3/2", "mp", law, z) for z in sorted(fitted - {math.inf})]
        for remark, chosen in (
            ("", [sharpest(study.values, key) for key in keys]),
            (
                ", a fixed at the cycle sum",
                [k._replace(method="gap_plus_fmp_cycles") for k in keys],
            ),
        ):
            terms = [(key.z, study.values[key]) for key in chosen]
            if found := ", ".join(
                f"{numbers.sampled(b)} at z = {z:g}" for z, b in terms if b.known
            ):
                sentences.append(f"Matching's N^(−3/2) coefficient, {law}{remark}: {found}.")
    if any("no fit" in row for row in headline_table(study).body):
        sentences.append("Where the data support no fit, tables/coefficients.csv says why.")
    return [*sentences, verdict_counts(study)]


def headline_text(out: Path) -> str:
    """Return the text that ends a run."""
    study = StudyFolder(out)
    table = headline_table(study)
    blocks = [
        study.warning,
        table.terminal(),
        "\n".join([table.caption, *headline_sentences(study)]),
    ]
    return "\n\n".join(block for block in blocks if block)
