"""The main results of a study, whatever it holds."""

import math

from rrgmatch.analysis import fits
from rrgmatch.analysis.checks import cycle_checks, limit_checks
from rrgmatch.analysis.constant import measure_constant
from rrgmatch.analysis.keys import COEFFICIENTS, Key, pick
from rrgmatch.analysis.results import Results
from rrgmatch.report import cells, checks
from rrgmatch.report.corrections import beside_prediction, second_order
from rrgmatch.report.text_table import TextTable


def _quoted(results: Results, power: float) -> list[Key]:
    """Of the several fits of each coefficient of N^(-power), the one that we quote."""
    keys = pick(results.values, quantity=COEFFICIENTS[power])
    found = {fits.quoted(results.values, key) for key in keys}
    return sorted(found & results.values.keys())


def first_correction(results: Results) -> TextTable:
    """The limit and the 1/N coefficient of each series of costs."""
    values, keys = results.values, _quoted(results, 1)
    records = (
        cells.where(key.point)
        | {"$E_z$, exact": cells.exact(values.expected(key.of(COEFFICIENTS[0])), 8)}
        | {"$E_z$, fitted": cells.sampled(values[key.of(COEFFICIENTS[0])])}
        | beside_prediction(values, key, "a")
        for key in keys
    )
    remarks = {
        cells.TWO_ERRORS: True,
        r"$\sigma$ is the fit less the prediction, over their error.": True,
        cells.GAP_MEANING: any(key.point.problem.difference for key in keys),
        cells.COMPLETE_MEANING: any(key.point.z == math.inf for key in keys),
        "tables/values.csv says why a number is missing.": not all(
            math.isfinite(values.deviation(key)) for key in keys
        ),
    }
    caption = " ".join(remark for remark, applies in remarks.items() if applies)
    return TextTable.of(r"Average optimal cost $E_z + a/N + \ldots$", caption, records)


def second_correction(results: Results) -> TextTable:
    """Matching's N^(-3/2) coefficient, which is also the gap's."""
    values, records = results.values, []
    for key in _quoted(results, 1.5):
        if key.point.problem.half_powers and not key.point.problem.difference:
            own = key.source == fits.CAVITY
            held = key.by(fits.CYCLES if own else fits.THROUGH_GAP[fits.CYCLES])
            records.append(cells.where(key.point) | beside_prediction(values, key, "b"))
            records[-1]["$b$, with $a$ fixed"] = cells.sampled(values[held])
            records[-1][r"$\sigma$, with $a$ fixed"] = cells.sigmas(values.deviation(held))
    return TextTable.of("Matching's next term, $b/N^{3/2}$", "", records)


def headline_tables(results: Results) -> list[TextTable]:
    """The fitted corrections; in a study that fits none, the sampled numbers themselves."""
    fitted = [first_correction(results), second_correction(results), second_order(results)]
    others = [checks.limits(results), checks.cycle_terms(results), checks.single_optima(results)]
    return list(filter(None, fitted if any(fitted) else others))


def headline_remarks(results: Results) -> list[str]:
    """Say how the numbers that the headline's tables leave out agree with the theory."""
    groups = (limit_checks(results), cycle_checks(results)) if _quoted(results, 1) else ()
    remarks = list(filter(None, map(checks.agreement, groups)))
    if (constant := measure_constant(results)).each:
        remarks.append(
            rf"The gaps give $C = -b\sqrt{{J_3}}$ = {constant.value}. The test that one $C$ fits "
            f"them all has {cells.CHI2} = {cells.chi2_test(constant.scatter)}."
        )
    return remarks
