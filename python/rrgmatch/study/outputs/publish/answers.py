"""The paper's open questions, answered in words that follow from the numbers."""

import statistics
from collections.abc import Iterator

from rrgmatch.study.fits.extrapolation import MIN_P_VALUE
from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.published import published_numbers, published_table
from rrgmatch.study.outputs.reading import numbers
from rrgmatch.study.outputs.reading.corrections import fit_quality
from rrgmatch.study.outputs.reading.display import Display
from rrgmatch.study.outputs.reading.headline import sharpest
from rrgmatch.study.outputs.reading.labels import TITLES
from rrgmatch.study.outputs.tables.wanted import PAPER_DEGREES
from rrgmatch.study.outputs.values import EXACT, PAPER_LAW, Key, Value, Values, rows, select


def _keys(study: StudyFolder, quantity: str, problem: str, law: str) -> list[Key]:
    return [sharpest(study.values, Key(quantity, problem, law, z)) for z in PAPER_DEGREES]


def zero_answer(values: Values, keys: list[Key], symbol: str) -> str:
    """Say whether some numbers are zero and, where they may be, how small they must be."""
    found = [(key, values[key]) for key in keys]
    places: dict[str, list[str]] = {}
    for key, value in found:
        finding = numbers.zero_test(value) if value.known else "not determined"
        number = f" ({numbers.sampled(value)}, {abs(value.sigmas):.1f}σ)" if value.known else ""
        places.setdefault(finding, []).append(f"z = {key.z:g}{number}")
    answer = "; ".join(f"{finding} at {' and '.join(where)}" for finding, where in places.items())
    if set(places) == {numbers.COMPATIBLE}:
        bound = max(abs(value.value) + 2 * value.error for _, value in found)
        return f"{answer}. Within two errors, |{symbol}| < {bound:.2g}."
    return f"{answer}."


def upsilon_answers(study: StudyFolder) -> Iterator[str]:
    """Is υ_z zero? One sentence for each law and problem."""
    for law in study.laws:
        for problem in ("fmp", "lmp", "mp", "ap"):
            answer = zero_answer(study.values, _keys(study, "upsilon", problem, law), "υ_z")
            yield f"{TITLES[problem].capitalize()}, {law} weights: {answer}"


def published_fit_answers(study: StudyFolder) -> Iterator[str]:
    """Set the paper's fractional fits against the exact sums and against ours."""
    published = published_table("Table 1")
    for key in _keys(study, "coefficient_1", "fmp", PAPER_LAW):
        ours, paper = study.values[key], published[key]
        from_sum = paper.value - study.values[key._replace(quantity="cycle_sum", method=EXACT)]
        ending = f", and {abs((paper.value - ours).sigmas):.1f}σ from our fit" if ours.known else ""
        yield (
            f"At z = {key.z:g} the paper's fractional coefficient, {paper.text}, is "
            f"{abs(from_sum.sigmas):.0f} of its errors from the exact cycle sum{ending}."
        ) + _short_series(study, key)


def _short_series(study: StudyFolder, key: Key) -> str:
    """What the paper's form makes of our data, on the most sizes that do not reject it."""
    series = {"problem": key.problem, "law": key.law, "z": key.z, "method": key.method}
    fits = select(study.table("fits"), powers="1 2", **series)
    for fit in rows(fits[fits["p_value"] >= MIN_P_VALUE].nsmallest(1, "min_size")):
        found = numbers.sampled(Value(fit.coefficient_1, fit.coefficient_1_error))
        return (
            f" Its series stops at 1/N². On our data that form passes the χ² test from "
            f"N = {fit.min_size:.0f} on, and there gives {found}."
        )
    return ""


def fractional_fits(study: StudyFolder) -> Display:
    """The fits behind the fractional υ_z, with a free and with a held at the cycle sum."""
    table = select(study.table("coefficients"), problem="fmp", power=2, note="")
    table = table[table["z"].isin(PAPER_DEGREES)]
    names = {"cavity": "fitted", "cycles": "cycle sum"}
    body = [
        [row.law, f"{row.z:g}", names[row.method], row.powers, *fit_quality(row)]
        for row in rows(table[table["method"].isin(names)])
    ]
    header = ["Law", "z", "a", "Fitted powers of 1/N", "N", "χ²/dof", "p"]
    caption = "The fractional fits that the rule chose, also with a held at the cycle sum."
    return Display("Fractional fits", caption, header, body)


def half_power_answers(study: StudyFolder) -> Iterator[str]:
    """What is the N^(-3/2) coefficient, with nothing assumed about υ_z?"""
    for law in study.laws:
        for problem in ("mp", "ap", "fmp", "lmp"):
            keys = _keys(study, "coefficient_3/2", problem, law)
            if problem != "mp":
                keys = [key._replace(method="half_power") for key in keys]
            answer = zero_answer(study.values, keys, "b")
            yield f"{TITLES[problem].capitalize()}, {law} weights: {answer}"


def error_bars(standard: StudyFolder, pooled: StudyFolder) -> Display:
    """Our errors over the paper's, for each fitted entry of its Table 1."""
    body, ratios = [], []
    for row in published_numbers():
        if row.where == "Table 1" and row.keys[0].method != EXACT:
            alone, both = (_first_known(study.values, row.keys[:2]) for study in (standard, pooled))
            over = [error / row.value.error for error in (both.statistical, both.error)]
            cells = [f"{ratio:.3g}" if both.known else numbers.NOTHING for ratio in over]
            body.append([row.statement, row.text, *map(numbers.sampled, (alone, both)), *cells])
            body[-1].append(numbers.sigmas((both - row.value).sigmas))
            ratios += [over] * both.known
    header = [
        "Quantity",
        "Paper",
        "`standard`",
        "Both runs",
        "Statistical ratio",
        "Total ratio",
        "σ",
    ]
    return Display("Error bars", _ratio_summary(ratios, len(body)), header, body)


def _first_known(values: Values, keys: tuple[Key, ...]) -> Value:
    return next((values[key] for key in keys if values[key].known), values[keys[0]])


def _ratio_summary(ratios: list[list[float]], entries: int) -> str:
    if not ratios:
        return "The data support none of these fits."
    statistical, total = zip(*ratios, strict=True)
    return (
        f"Of the {entries} fitted entries of the paper's Table 1, our statistical error is the "
        f"smaller in {sum(ratio < 1 for ratio in statistical)} and our total error in "
        f"{sum(ratio < 1 for ratio in total)}. The median ratios, ours over the paper's, are "
        f"{statistics.median(statistical):.2g} and {statistics.median(total):.2g}."
    )
