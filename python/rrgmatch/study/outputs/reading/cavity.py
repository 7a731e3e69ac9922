"""Cycle terms, their tails and the limit of large z, for reading."""

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.reading import numbers
from rrgmatch.study.outputs.reading.display import Cell, Display
from rrgmatch.study.outputs.reading.labels import METHODS, SYMBOLS, TITLES
from rrgmatch.study.outputs.tables import wanted
from rrgmatch.study.outputs.values import PAPER_LAW, Key, Value, rows, select


def agreement(table: pd.DataFrame) -> str:
    """Sum up the deviations of independent estimates from their exact values, by method."""
    sentences = []
    for method in sorted(set(table["method"])):
        deviations = select(table, method=method)["sigmas"].dropna().to_numpy()
        if count := len(deviations):
            chi2 = float(np.sum(deviations**2))
            sentences.append(
                f"{METHODS[method].capitalize()} against the exact values: χ²/dof = {chi2:.1f}/"
                f"{count}, p = {chdtrc(count, chi2):.2g}, largest deviation "
                f"{np.abs(deviations).max():.1f}σ."
            )
    return " ".join(sentences)


def cycle_methods(study: StudyFolder) -> Display:
    """The exact, population and swap values of each sampled cycle term."""
    table, body = study.table("cycle_methods"), []
    points = {Key("cycle_term", row.problem, row.law, row.z, row.length) for row in rows(table)}
    for key in sorted(points, key=lambda key: (key.law, list(TITLES).index(key.problem), key)):
        exact = study.values[key]
        body.append([key.law, TITLES[key.problem], f"{key.z:g}", f"{key.length:g}"])
        body[-1].append(numbers.exact(exact))
        for method in ("population", "swaps"):
            value = study.values[key._replace(method=method)]
            body[-1] += [numbers.sampled(value), numbers.sigmas((value - exact).sigmas)]
    header = ["Law", "Problem", "z", "ℓ", "Exact", "Population", "σ", "Edge swaps, N → ∞", "σ"]
    title = "Cycle terms by three methods"
    return Display(title, agreement(table), header, body).without_single_law()


def tails(study: StudyFolder) -> Display:
    """How the cycle terms fall with the length."""
    columns = (("odd_tail_amplitude", "mp"), ("decay_rate", "fmp"), ("decay_rate", "lmp"))
    body = [
        [law, str(z), *(numbers.exact(study.values[Key(*name, law, z)], 5) for name in columns)]
        for law in study.laws
        for z in wanted.PAPER_DEGREES
    ]
    caption = (
        "Matching's odd terms tend to A/ℓ². Its even terms, the fractional terms and the loopy "
        "terms fall in size as r^ℓ."
    )
    header = ["Law", "z", "A", "r, fractional and even", "r, loopy"]
    return Display("Tails in ℓ", caption, header, body).without_single_law()


def large_z(study: StudyFolder) -> Display:
    """The limiting costs against z."""
    table = study.table("large_z")
    body: list[list[Cell]] = [
        [
            *(row.law, SYMBOLS[row.quantity], TITLES[row.problem], f"{row.z:g}"),
            *(METHODS[row.method], f"{row.n:.0f}", numbers.sampled(Value(row.value, row.error))),
            *(numbers.exact(row.exact, 9), numbers.sigmas(row.sigmas)),
        ]
        for row in rows(table)
    ]
    caption = (
        "The size is that of the population or of the graph. A graph's cost is given less the "
        f"cycle sum over N. For the costs: {agreement(select(table, quantity='cost'))}"
    )
    header = ["Law", "Quantity", "Problem", "z", "Method", "Size", "Sampled", "Exact", "σ"]
    return Display("The cost against z", caption, header, body).without_single_law()


def expansions(study: StudyFolder) -> Display:
    """The coefficients of the expansion in 1/z."""
    law = study.laws[0]
    quantities = [("cost", "mp"), ("cost", "lmp"), *((q, "lmp") for q in wanted.LOOP_QUANTITIES)]
    body: list[list[Cell]] = []
    for quantity, problem in quantities:
        keys = (Key(quantity + order, problem, law) for order in ("", "_1/z", "_1/z^2"))
        cells = (numbers.exact(study.values[key], 6) for key in keys)
        body.append([law, SYMBOLS[quantity], TITLES[problem], *cells])
    caption = "From the cavity equation, without sampling. φ_1 and p_s belong to a self-loop."
    header = ["Law", "Quantity", "Problem", "z = ∞", "1/z", "1/z²"]
    return Display("Expansion in 1/z", caption, header, body).without_single_law()


def odd_limits(study: StudyFolder) -> Display:
    """The approach of the odd terms to those of the complete graph."""
    law, degrees, body = study.laws[0], (3, 5, 15, 100, np.inf), []
    for length in wanted.INTEGRAL_LENGTHS:
        integral = study.values[Key("cycle_integral", "mp", PAPER_LAW, length=length)]
        terms = [study.values[Key("cycle_term", "mp", law, z, length)] for z in degrees]
        cells = map(numbers.exact, [*terms, integral.times(2 / length), integral])
        body.append([law, str(length), *cells])
    header = ["Law", "ℓ", *(f"z = {numbers.degree(z)}" for z in degrees), "2I_ℓ/ℓ", "I_ℓ"]
    caption = "The integrals I_ℓ of the complete graph are computed apart from the cycle terms."
    return Display("Matching's odd terms as z → ∞", caption, header, body).without_single_law()


def complete_costs(study: StudyFolder) -> Display:
    """The cost on complete graphs, size by size."""
    body = [
        [
            *(row.law, TITLES[row.problem], f"{row.n:.0f}"),
            *(numbers.sampled(Value(row.value, row.error)), numbers.exact(row.first_order, 6)),
            *(numbers.exact(row.exact, 6), numbers.sigmas(row.sigmas)),
        ]
        for row in rows(study.table("complete"))
    ]
    caption = "The deviation is from the exact formula at finite N, where one is known."
    header = ["Law", "Problem", "N", "Simulation", "To order 1/N", "Exact", "σ"]
    return Display("Complete graphs: the cost", caption, header, body).without_single_law()
