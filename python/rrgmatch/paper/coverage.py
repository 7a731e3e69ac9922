"""Which of the paper's tables, panels and numbers a study has data for, and what they need."""

import math
from collections.abc import Iterator

from rrgmatch.analysis.keys import COEFFICIENTS, EXACT, Key, pick
from rrgmatch.analysis.results import Contents
from rrgmatch.model.laws import LAWS, Law
from rrgmatch.model.point import Point
from rrgmatch.model.problems import ASSIGNMENT, FRACTIONAL, GAP, LOOPY, MATCHING, PROBLEMS_AND_GAP
from rrgmatch.paper.published import PAPER_DEGREES, PAPER_LAW, Published, published_numbers
from rrgmatch.report.figures.panel import Panel
from rrgmatch.study.parts import POPULATION, SIMULATION, SIZES

SCANNED_DEGREES = (*range(3, 16), 20, 30, 50, 100, math.inf)
MATCHING_CYCLE_DEGREES = (3, 4, 5, 7, 10, 15, 100, math.inf)  # fewer: these are the costly ones
CYCLE_PROBLEMS = (MATCHING, FRACTIONAL, LOOPY)
INTEGRAL_LENGTHS = (3, 5, 7, 9)
EXPANDED = (
    *(("cost", MATCHING), ("cost", LOOPY)),
    *(("self_loop_cost", LOOPY), ("self_loop_probability", LOOPY)),
)
"""The quantities that the paper expands in 1/z."""


def panel_law(contents: Contents) -> Law:
    """Return the law of the panels: the paper's, or else the flat one, which has the same limit."""
    laws = {key.point.law for key in pick(contents, classic=True)}
    return next((law for law in LAWS.values() if law in laws), PAPER_LAW)


def paper_panels(contents: Contents) -> Iterator[Panel]:
    """Yield the panels that would show some of the study's data."""
    law = panel_law(contents)
    own = pick(contents, law=law, classic=True)
    limits = pick(own, quantity="cost", source=(POPULATION, SIMULATION))
    sizes, terms = pick(own, source=SIZES, z=3), pick(own, quantity="cycle_term")
    fields, at_3, inf = pick(limits, source=POPULATION), pick(terms, z=3), math.inf
    loops = pick(own, quantity="self_loop_cost")
    short, triangles = pick(terms, length=(3, 5)), pick(terms, length=3)
    own_terms = "report.figures.cycles.terms"
    degree, scaling = "paper.figures.degree", "paper.figures.scaling"
    # A panel's name, its function, its subject (quantity, problem, z), and the data it can show.
    for name, function, (quantity, problem, z), data in (
        ("figure1a", f"{degree}.cost", ("cost", MATCHING, inf), limits),
        ("figure1b", f"{scaling}.matching", ("cost", MATCHING, 3), sizes),
        ("figure2a", f"{degree}.odd_terms", ("cycle_term", MATCHING, inf), short),
        ("figure2b", own_terms, ("cycle_term", MATCHING, 3), at_3),
        ("figure3a", f"{scaling}.whole_powers", ("cost", FRACTIONAL, 3), sizes),
        ("figure3b", own_terms, ("cycle_term", FRACTIONAL, 3), at_3),
        ("figure4a", f"{degree}.loopy_cost", ("cost", LOOPY, inf), limits + sizes),
        ("figure4b", f"{degree}.self_loops", ("self_loop_cost", LOOPY, inf), loops),
        ("figure4c", own_terms, ("cycle_term", LOOPY, 3), at_3),
        ("figure4d", f"{degree}.loopy_triangle", ("cycle_term", LOOPY, inf), triangles),
        ("figure5a", f"{degree}.field_correction", ("fields", MATCHING, inf), fields),
        ("figure5b", f"{degree}.field_correction", ("fields", LOOPY, inf), fields),
        ("tails", f"{scaling}.tails", ("decay_rate", MATCHING, 3), at_3),
    ):
        also_shown = {"figure3a": (ASSIGNMENT,), "tails": CYCLE_PROBLEMS}.get(name, ())
        if pick(data, problem=(problem, *also_shown)):
            subject = Key(quantity, Point.of(problem, law, z))
            yield Panel(name, "The paper's figures", function, subject)


def cycle_laws(contents: Contents) -> list[Law]:
    """Return the laws for which the study has data on Table 2."""
    terms = pick(contents, quantity="cycle_term", problem=CYCLE_PROBLEMS, z=PAPER_DEGREES)
    return list(dict.fromkeys(key.point.law for key in terms))


def covered_numbers(contents: Contents) -> list[Published]:
    """Return the published numbers that are about a problem and a z that the study measures.

    A cost needs sampled costs, and a number about cycles needs sampled cycle terms. One about
    z = ∞ needs complete graphs.
    """
    own = pick(contents, quantity=("cost", "cycle_term"), law=PAPER_LAW, classic=True)
    measured = {(key.quantity == "cycle_term", key.point.problem, key.point.z) for key in own}
    measured |= {(cycles, MATCHING, z) for cycles, problem, z in measured if problem == GAP}

    def covered(key: Key) -> bool:
        point = key.point
        of_costs = key.quantity in (*COEFFICIENTS.values(), "upsilon") or point.problem == GAP
        return (point.z < math.inf and not of_costs, point.problem, point.z) in measured

    return [row for row in published_numbers() if covered(row.keys[0])]


def paper_files(contents: Contents) -> list[str]:
    """Return the names of the paper's files under tables/ that the study has data for."""
    costs = pick(contents, quantity="cost", source=(SIZES, POPULATION), classic=True)
    fitted = [key for key in costs if key.source == SIZES and key.point.z < math.inf]
    cavity = pick(costs, z=PAPER_DEGREES, problem=(MATCHING, LOOPY))
    subjects = [panel.subject for panel in paper_panels(contents)]
    present = {
        "table1.csv table1.md table1.tex": fitted or cavity,
        "table2.csv table2.md table2.tex": cycle_laws(contents),
        "comparison.csv": covered_numbers(contents),
        "field_corrections.csv": pick(subjects, quantity="fields"),
    }
    return [name for names, data in present.items() if data for name in names.split()]


def paper_keys(contents: Contents) -> Iterator[Key]:
    """Yield the keys of the exact values that the paper's tables and panels need."""
    yield from (key for row in covered_numbers(contents) for key in row.keys if key.source == EXACT)
    for law in cycle_laws(contents):
        for z in PAPER_DEGREES:
            yield from _one_degree(law, z)
    against_z = pick((panel.subject for panel in paper_panels(contents)), z=math.inf)
    if pick(against_z, quantity=("cost", "self_loop_cost")):
        yield from _costs_against_z(panel_law(contents))
    if pick(against_z, quantity="cycle_term"):
        yield from _terms_against_z(panel_law(contents))


def _one_degree(law: Law, z: float) -> Iterator[Key]:
    yield from (
        Key("cycle_sum", Point.of(problem, law, z)) for problem in PROBLEMS_AND_GAP.values()
    )
    for problem in CYCLE_PROBLEMS:
        term = Key("cycle_term", Point.of(problem, law, z))
        lengths = [*range(3, 32), *(41, 51, 71, 101, 201) * problem.frustrated]
        yield from (term.at(length=length) for length in lengths)
        yield term.of("odd_tail_amplitude" if problem.frustrated else "decay_rate")


def _costs_against_z(law: Law) -> Iterator[Key]:
    for quantity, problem in EXPANDED:
        yield from (Key(quantity, Point.of(problem, law, z)) for z in SCANNED_DEGREES)
        yield from (Key(f"{quantity}_{order}", Point(problem, law)) for order in ("1/z", "1/z^2"))


def _terms_against_z(law: Law) -> Iterator[Key]:
    yield from (Key("cycle_term", Point.of(LOOPY, law, z, length=3)) for z in SCANNED_DEGREES)
    for length in INTEGRAL_LENGTHS:
        term = Key("cycle_term", Point(MATCHING, law, length=length))
        yield from (term.at(z=z) for z in MATCHING_CYCLE_DEGREES)
        yield term.of("cycle_integral").at(law=PAPER_LAW)
