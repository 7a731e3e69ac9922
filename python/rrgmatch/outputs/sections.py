"""The tables for reading, in the order of the report."""

from rrgmatch.analysis.results import Results
from rrgmatch.paper import text_tables as paper
from rrgmatch.paper.comparison import comparison_table
from rrgmatch.report import checks, corrections, headline
from rrgmatch.report.text_table import TextTable

_SECTIONS = {
    "Finite-size corrections": (
        corrections.upsilon,
        corrections.half_power,
        corrections.constant,
        corrections.chosen_fits,
        corrections.drift,
    ),
    "Sampled against exact": (checks.cycle_terms, checks.limits, checks.complete_costs),
    "Single optima": (checks.single_optima,),
    "The paper's tables": (paper.table2, paper.tails, paper.expansions, paper.odd_limits),
}


def sections(results: Results) -> dict[str, list[TextTable]]:
    """Return the tables that have rows, by heading. The headline comes first."""
    top = headline.headline_tables(results)
    others = {name: [build(results) for build in own] for name, own in _SECTIONS.items()}
    if comparison := paper.comparison(comparison_table(results)):
        of_paper = others["The paper's tables"]
        of_paper[:] = [paper.table1(results), *of_paper, comparison]
    kept = {name: [t for t in tables if t and t not in top] for name, tables in others.items()}
    return {"Headline": top} | {name: tables for name, tables in kept.items() if tables}


def remarks(results: Results) -> list[str]:
    """Return the sentences that follow the headline."""
    verdicts = paper.verdict_counts(comparison_table(results))
    return list(filter(None, [*headline.headline_remarks(results), verdicts]))
