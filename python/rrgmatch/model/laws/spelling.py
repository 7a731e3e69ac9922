"""Reading a law written as text, and suggesting what a wrong name may mean."""

import difflib
import re
from functools import cache
from inspect import Parameter, Signature

from scipy import stats

FAMILIES = {
    name: family
    for name, family in vars(stats).items()
    if isinstance(family, stats.rv_continuous | stats.rv_discrete)
}
HOW = "exponential, uniform, or a scipy.stats distribution such as gamma(2) or norm(loc=1, scale=2)"

_EVERYDAY = {
    "binom": "binomial",
    "cauchy": "lorentz lorentzian",
    "chi2": "chisq chisquare chisquared",
    "expon": "exp exponential",
    "fisk": "loglogistic",
    "geom": "geometric",
    "gumbel_r": "gumbel",
    "halfnorm": "halfgaussian halfnormal",
    "hypergeom": "hypergeometric",
    "invgamma": "inversegamma",
    "invgauss": "inversegaussian",
    "invweibull": "frechet",
    "laplace": "doubleexponential",
    "lognorm": "lognormal",
    "nbinom": "negativebinomial",
    "norm": "gauss gaussian normal standardnormal",
    "randint": "discreteuniform",
    "skewnorm": "skewnormal",
    "t": "student students studentst studentt",
    "triang": "triangle triangular",
    "truncnorm": "truncatedgaussian truncatednormal",
    "uniform": "box flat unif",
    "weibull_min": "weibull",
    "zipf": "zeta",
}
"""What others call each family. These are only suggested, since their parameters vary by author."""
_MEANT = {name: name for name in FAMILIES} | {
    word: name for name, words in _EVERYDAY.items() for word in words.split()
}
_CALL = re.compile(r"(?:(?:scipy\.)?stats\.)?(\w+)\s*(?:\(([^()]*)\))?", re.ASCII)
_ARGUMENT = re.compile(r"(?:(\w+)\s*=\s*)?([-+]?(?:inf|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?))")


def read_call(text: str) -> tuple[str, list[float], dict[str, float]]:
    """Return the family that `text` calls, and its arguments by position and by name."""
    call = _CALL.fullmatch(text.strip())
    if call is None or call[1].lower() not in FAMILIES:
        raise ValueError(f"law must be {HOW}, not {text!r}{_suggestion(text)}")
    inside = (call[2] or "").strip()
    positional: list[float] = []
    named: dict[str, float] = {}
    for piece in inside.split(",") if inside else []:
        argument = _ARGUMENT.fullmatch(piece.strip())
        if argument is None:
            raise ValueError(f"law {text!r}: {piece.strip()!r} is not a plain number")
        if argument[1] in named or (named and not argument[1]):
            raise ValueError(f"law {text!r}: {piece.strip()!r} is repeated or out of order")
        if argument[1]:
            named[argument[1]] = float(argument[2])
        else:
            positional.append(float(argument[2]))
    return call[1].lower(), positional, named


@cache
def signature(family: str) -> Signature:
    """Return a family's parameters, in scipy's order and with their defaults."""
    shapes = (FAMILIES[family].shapes or "").replace(",", " ").split()
    place = (
        {"loc": 0, "scale": 1} if isinstance(FAMILIES[family], stats.rv_continuous) else {"loc": 0}
    )
    defaults = dict.fromkeys(shapes, Parameter.empty) | place
    kind = Parameter.POSITIONAL_OR_KEYWORD
    return Signature([Parameter(name, kind, default=value) for name, value in defaults.items()])


def _suggestion(text: str) -> str:
    word = re.sub(r"[\W_]", "", text.lower().partition("(")[0].rpartition(".")[2])
    meant = [_MEANT[close] for close in difflib.get_close_matches(word, _MEANT, 1)]
    return "".join(f"; did you mean {name!r}? It takes {signature(name)}" for name in meant)
