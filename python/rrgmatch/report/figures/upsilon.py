"""How far the fitted 1/N coefficients are from their predictions."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from rrgmatch.analysis.fits import CAVITY, quoted_fits
from rrgmatch.analysis.keys import COEFFICIENTS, Key, pick
from rrgmatch.analysis.results import Results
from rrgmatch.fitting.rule import MIN_P_VALUE
from rrgmatch.model.value import Value
from rrgmatch.report.figures import style
from rrgmatch.study.parts import SIZES

_UNIT = 1e3


def upsilon(
    ax: Axes, results: Results, subject: Key, published: Mapping[Key, Value] | None = None
) -> None:
    """Fitted less predicted υ_z, of each problem with whole powers; also for `published` fits."""
    values, sampled = results.values, pick(results.measured, source=SIZES, classic=True)
    keys = [key.by(CAVITY) for key in sampled if not key.point.problem.half_powers]
    keys = [key for key in keys if key.point.z < np.inf]
    problems = list(dict.fromkeys(key.point.problem for key in keys))
    pairs = {(key.point.problem, key.point.z) for key in keys}
    places = sorted(pairs, key=lambda pair: (problems.index(pair[0]), pair[1]))
    laws = list(dict.fromkeys(key.point.law for key in keys))
    for k, law in enumerate(laws):
        own, shift = (key.of(COEFFICIENTS[1]) for key in pick(keys, law=law)), 0.5 * k / len(laws)
        slopes = {places.index((a.point.problem, a.point.z)) + shift: a for a in own}
        total = {x: (values[a] - values.expected(a)) * _UNIT for x, a in slopes.items()}
        inner = {x: Value(one.value, one.statistical) for x, one in total.items()}
        style.points(ax, total, style.nth_mark(k, 0), law.name)
        style.points(ax, inner, style.nth_mark(k, 0) | {"capsize": 2})
        for x in (x for x, one in total.items() if not one.known):
            reason = " no fit" if values.expected(slopes[x]).known else " no theory"
            ax.text(x, 0, reason, rotation=90, ha="center", va="bottom", fontsize=7)
        if published:
            theirs = {
                x - 0.2: (published.get(a, Value()) - values.expected(a)) * _UNIT
                for x, a in slopes.items()
            }
            style.points(ax, theirs, {"marker": "x", "color": style.GREY}, "paper's fit")
    ax.axhline(0, color=style.BLUE, linewidth=0.7, label="predicted")
    ax.set_xticks(range(len(places)), [f"{z:g}" for _, z in places])
    centres = [np.mean([x for x, place in enumerate(places) if place[0] == p]) for p in problems]
    ax.set_xticks(np.add(centres, 1e-3), [f"\n{p.title}" for p in problems], minor=True)
    ax.tick_params(axis="x", which="minor", length=0)
    ax.set_xlim(-0.5, len(places) - 0.4)
    style.finish(ax, "$z$", r"$10^3\,(\upsilon_z-\mathrm{prediction})$", "above")


def drift(ax: Axes, results: Results, subject: Key) -> None:
    """The 1/N coefficient of one series against the smallest size and the highest power.

    Of the fits to both parities, those are shown whose two series end at the same power.
    """
    [fitted] = quoted_fits(results, subject.of(COEFFICIENTS[0]))
    key = fitted.key.of(COEFFICIENTS[1])
    quoted, predicted = results.values[key], results.values.expected(key)
    reach = 6 * quoted.error if quoted.known else np.inf
    fits = [fit for fit in fitted.result.fits if fit.estimate(1).error < reach / 2]
    fits = [fit for fit in fits if fit.alternating in ((), fit.powers[fit.powers.index(2) :])]
    for k, powers in enumerate(sorted({fit.powers for fit in fits})[:4]):
        mark, label = style.nth_mark(k, k), f"to $1/N^{{{powers[-1]:g}}}$"
        ax.plot([], linestyle="none", label=label, **mark)
        for fit in (fit for fit in fits if fit.powers == powers):
            hollow = {"markerfacecolor": "white"} if fit.p_value < MIN_P_VALUE else {}
            style.points(ax, {fit.min_size * 1.03**k: Value.of(fit.estimate(1))}, mark | hollow)
    ax.axhline(predicted.value, color=style.BLUE, label="predicted")
    if quoted.known:
        band = (quoted.value - quoted.error, quoted.value + quoted.error)
        ax.axhspan(*band, color="0.88", linewidth=0, label="quoted")
        shown = (quoted.value, predicted.value)
        ax.set_ylim(np.nanmin(shown) - reach, np.nanmax(shown) + reach)
    ax.set_xscale("log", base=2)
    ax.xaxis.set_major_formatter("{x:.0f}")
    point = subject.point
    name = f"$a$, {point.problem.title}, $z={point.z}$, {point.law.name}"
    style.finish(ax, "smallest $N$ in the fit", name, "above")
