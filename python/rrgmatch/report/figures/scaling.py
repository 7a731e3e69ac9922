"""Panels against N: each series with its fit, the gaps, and the complete graphs."""

import math

import numpy as np
from matplotlib.axes import Axes

from rrgmatch.analysis.fits import quoted, quoted_fits
from rrgmatch.analysis.keys import COEFFICIENTS, EXACT, Key, pick
from rrgmatch.analysis.results import Results
from rrgmatch.fitting.least_squares import Fit, Floats
from rrgmatch.model.observables import OBSERVABLES
from rrgmatch.model.problems import GAP
from rrgmatch.report import cells
from rrgmatch.report.figures import style
from rrgmatch.study.parts import SIZES

X_LABELS = {0.5: r"$1/\sqrt{N}$", 1: "$1/N$"}
CORRECTION = r"$N\,[E_z(N)-E_z]$"


def _intercept(results: Results, key: Key) -> Key:
    """Return the key of what the figure of a series shows at N = ∞: a, or else the limit."""
    if key.source != SIZES:
        return key
    return quoted(results.values, key.of(COEFFICIENTS[int(results.values.expected(key).known)]))


def _fitted(fits: list[Fit], sizes: Floats, odd: bool | None = None) -> tuple[Floats, Floats]:
    """Return the fitted terms of independent fits, added up, and their statistical error."""
    terms, variances = np.sum([fit.at(sizes, odd) for fit in fits], axis=0)
    return terms, np.sqrt(variances)


def with_fit(
    ax: Axes, results: Results, key: Key, power: float, mark: style.Mark, label: str = ""
) -> dict[float, float]:
    """Draw a series against N^(-power) with the quoted fit; return the residuals in σ, by x.

    Where the fit fixes the limit, the series is shown as N times its distance from that limit.
    The label gains the distance of the fit from the theory at N = ∞.
    """
    fits = quoted_fits(results, key)
    limit, scale = sum(fit.fixed.get(0, 0.0) for fit in fits), int(bool(fits[0].fixed))
    excess = {n: value - limit for n, value in results.measured[key].items()}
    if label and (off := cells.sigmas(results.values.deviation(_intercept(results, key)))):
        label += rf" (${off}\,\sigma$)"
    style.points(ax, {n**-power: value * n**scale for n, value in excess.items()}, mark, label)
    chosen = [fit.result.chosen for fit in fits if fit.result.chosen]
    if len(chosen) < len(fits):
        return {}
    used = [n for n in excess if excess[n].error and all(f.covers(np.array(n)) for f in chosen)]
    sizes = max(fit.min_size for fit in chosen) / np.linspace(1e-4, 1, 200) ** 2
    x, color, alternates = sizes**-power, mark["color"], any(fit.alternating for fit in chosen)
    # One curve, or if the fit alternates, one for each parity of N that this series has.
    for odd in sorted({alternates and n % 2 == 1 for n in used}):
        curve, error = np.multiply(_fitted(chosen, sizes, odd), sizes**scale)
        ax.plot(x, curve, color=color, linewidth=0.7)
        ax.fill_between(x, curve - error, curve + error, color=color, alpha=0.15, linewidth=0)
    if not all(fit.dof for fit in chosen):  # it passes through every point
        return {}
    at_used = zip(used, _fitted(chosen, np.array(used, dtype=float))[0], strict=True)
    return {n**-power: (excess[n].value - fit) / excess[n].error for n, fit in at_used}


def prediction(ax: Axes, results: Results, key: Key, power: float, labelled: bool = True) -> None:
    """Mark where the theory says that `with_fit` meets the axis, and any slope that it predicts."""
    parities = {n % 2 for n in results.measured[key]}
    values, key = results.values, _intercept(results, key)
    if (intercept := values.expected(key)).known:
        mark: style.Mark = {"marker": "D", "markersize": 4, "clip_on": False, "zorder": 4}
        label = ("exact" if key.by(EXACT) in values else "predicted") * labelled
        ax.plot(0, intercept.value, linestyle="none", color=style.BLUE, label=label, **mark)
        slope = values.expected(key.of(COEFFICIENTS[1 + power]))
        if key.quantity == COEFFICIENTS[1] and slope.known and slope.value:
            x = np.array([0, 0.12 if power < 1 else 0.04])
            for sign in (1, -1)[: len(parities)]:  # the slope at odd N is the opposite
                line = intercept.value + sign * slope.value * x
                ax.plot(x, line, "--", color=style.BLUE, linewidth=0.8)
    ax.set_xlim(0, max(ax.get_xlim()[1], 0.01))


def series(ax: Axes, results: Results, key: Key) -> None:
    """One series with its fit and the theory, above its residuals."""
    power = 0.5 if key.source == SIZES and key.point.problem.half_powers else 1
    residuals = with_fit(ax, results, key, power, style.GRAPHS, "simulation")
    prediction(ax, results, key, power)
    scaled = key.source == SIZES and results.values.expected(key).known
    style.finish(
        ax, X_LABELS[power], CORRECTION if scaled else f"${OBSERVABLES[key.quantity].latex}$"
    )
    style.title(ax, key.point)
    if residuals:
        style.residual_strip(ax, ((x, sigmas, style.GRAPHS) for x, sigmas in residuals.items()))
    if not results.values[_intercept(results, key)].known:
        ax.set_title("no fit", loc="left", fontsize=8)


def gap(ax: Axes, results: Results, subject: Key) -> None:
    """Matching less fractional on the same instances, under the subject's law."""
    keys = pick(results.measured, source=SIZES, problem=GAP, law=subject.point.law, classic=True)
    for k, key in enumerate(key for key in keys if key.point.z < math.inf):
        with_fit(ax, results, key, 0.5, style.nth_mark(k, k), f"$z={key.point.z}$")
        prediction(ax, results, key, 0.5, labelled=k == 0)
    style.finish(ax, X_LABELS[0.5], r"$N\,[E_z(N)-E^{\mathrm{F}}_z(N)]$", "upper right")
    style.title(ax, subject.point, law_only=True)


def complete(ax: Axes, results: Results, subject: Key) -> None:
    """The problems on complete graphs, under the subject's law."""
    keys = pick(results.measured, source=SIZES, z=math.inf, law=subject.point.law)
    for k, key in enumerate(keys):
        with_fit(ax, results, key, 0.5, style.nth_mark(k, k), key.point.problem.title)
        prediction(ax, results, key, 0.5, labelled=k == 0)
    scaled = results.values.expected(keys[0]).known
    name = r"$N\,[E(N)-E_\infty]$" if scaled else "$E(N)$"
    style.finish(ax, X_LABELS[0.5], f"{name}, {subject.point.law.name}", "above", columns=2)
