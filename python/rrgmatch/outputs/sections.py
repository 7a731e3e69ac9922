"""The tables for reading, in the order of the report."""

from rrgmatch.analysis.results import Results
from rrgmatch.paper import text_tables as paper
from rrgmatch.paper.comparison import comparison_table
from rrgmatch.report import checks, corrections, headline, optima
from rrgmatch.report.text_table import TextTable


def sections(results: Results) -> dict[str, list[TextTable]]:
    """Return the tables that have rows, by heading. The headline comes first."""
    top, comparison = headline.headline_tables(results), paper.comparison(comparison_table(results))
    fits = (
        corrections.upsilon,
        corrections.half_power,
        corrections.constant,
        corrections.chosen_fits,
        corrections.drift,
    )
    limits = (paper.tails, paper.expansions, paper.odd_limits)
    others = {
        "Finite-size corrections": [build(results) for build in fits],
        "Sampled against exact": [
            build(results) for build in (checks.cycle_terms, checks.limits, checks.complete_costs)
        ],
        "Single optima": [optima.observables(results)],
        "The paper's tables": [
            *[paper.table1(results)] * bool(comparison),
            *(build(results) for build in (paper.table2, *limits)),
            comparison,
        ],
    }
    kept = {name: [t for t in tables if t and t not in top] for name, tables in others.items()}
    return {"Headline": top} | {name: tables for name, tables in kept.items() if tables}


def remarks(results: Results) -> list[str]:
    """Return the sentences that follow the headline."""
    return list(
        filter(
            None,
            [*headline.headline_remarks(results), paper.verdict_counts(comparison_table(results))],
        )
    )
