"""How far the fitted 1/N coefficients are from the cycle sums."""

import numpy as np
from matplotlib.axes import Axes

from rrgmatch.study.outputs.figures import style
from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.published import published_table
from rrgmatch.study.outputs.reading.labels import TITLES
from rrgmatch.study.outputs.tables.wanted import PAPER_DEGREES
from rrgmatch.study.outputs.values import PAPER_LAW, Key, select

_POINTS = [(problem, z) for problem in ("fmp", "lmp") for z in PAPER_DEGREES]
_UNIT = 1e-3


def upsilon(ax: Axes, study: StudyFolder) -> None:
    """υ_z of the fractional and loopy problems, and what the paper's fits would make it."""
    x, published = np.arange(len(_POINTS)), published_table("Table 1")
    for k, law in enumerate(study.laws):
        found = [study.values[Key("upsilon", name, law, z, 0, "cavity")] for name, z in _POINTS]
        y, total, inner = np.array([(v.value, v.error, v.statistical) for v in found]).T / _UNIT
        if np.isfinite(y).any():
            mark = style.GRAPHS | {"color": (style.RED, *style.PALETTE)[k], "markersize": 3.5}
            style.points(ax, x + 0.16 * k, y, total, mark, law)
            style.points(ax, x + 0.16 * k, y, inner, mark | {"capsize": 2})
    if PAPER_LAW in study.laws:
        paper = [
            published[Key("coefficient_1", name, PAPER_LAW, z, 0, "cavity")].value
            - study.values[Key("cycle_sum", name, PAPER_LAW, z)]
            for name, z in _POINTS
        ]
        y, error = np.array([(v.value, v.error) for v in paper]).T / _UNIT
        style.points(ax, x - 0.16, y, error, {"marker": "x", "color": style.GREY}, "paper's fit")
    ax.axhline(0, color=style.BLUE, linewidth=0.7)
    ax.set_xticks(x, [f"{TITLES[name]}\n$z={z}$" for name, z in _POINTS])
    ax.set_xlim(-0.5, len(x) - 0.5)
    style.finish(ax, "", r"$10^3\,\upsilon_z$", "above")


def drift(ax: Axes, study: StudyFolder) -> None:
    """The fractional 1/N coefficient at z = 3 against the smallest size and the highest power."""
    key = Key("coefficient_1", "fmp", study.laws[0], 3, method="cavity")
    fits = select(study.table("fits"), problem=key.problem, law=key.law, z=3, method=key.method)
    quoted, exact = study.values[key], study.values[Key("cycle_sum", "fmp", key.law, 3)].value
    reach = 6 * quoted.error if quoted.known else np.inf
    fits = fits[fits["coefficient_1_error"] < reach / 2]
    for k, powers in enumerate(sorted(set(fits["powers"]))[: len(style.PALETTE) - 1]):
        one = select(fits, powers=powers)
        mark = {"marker": "s^vo"[k], "color": (style.RED, *style.PALETTE[1:])[k], "markersize": 3}
        x, label = one["min_size"] * 1.03**k, f"to $1/N^{{{powers.split()[-1]}}}$"
        style.points(ax, x, one["coefficient_1"], one["coefficient_1_error"], mark, label)
    if quoted.known:
        band = (quoted.value - quoted.error, quoted.value + quoted.error)
        ax.axhspan(*band, color="0.88", linewidth=0, label="quoted")
        ax.set_ylim(min(quoted.value, exact) - reach, max(quoted.value, exact) + reach)
    if len(fits):
        ax.axhline(exact, color=style.BLUE, label="exact cycle sum")
        ax.set_xscale("log", base=2)
        ax.xaxis.set_major_formatter("{x:.0f}")
    style.finish(ax, "smallest $N$ in the fit", r"$E_3^{\mathrm{F},(1)}$", "above")
