"""A user's formulas, against the support that is stated for them."""

import math

import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch.model.laws import Law
from scipy import stats

X = stats.norm(1, 1)
TINY = stats.norm(0, 1e-30)


@pytest.mark.parametrize("call", [rm.cavity_cost, lambda *a, law: rm.average_cost(*a, 4, law=law)])
@pytest.mark.parametrize(
    ("law", "cause"),
    [
        (Law("x", math.inf, X.cdf, X.pdf), "already 0.159 at lower = 0.*Give lower="),
        (Law("x", math.inf, X.cdf, X.pdf, lower=-4), "already 2.87e-07 at lower = -4"),
        (Law("x", math.inf, TINY.cdf, TINY.pdf), "already 0.5"),
        (Law("x", 2.0, X.cdf, X.pdf, lower=-math.inf), "0.8413.* at 2: is upper= right"),
        (Law("x", math.inf, np.positive, np.ones_like), "reaches 1, but is 1.01.*upper="),
        (Law("x", math.inf, lambda x: x - x**2 / 4, abs), "reaches 1, but is.*upper="),
        (Law("x", 0.0, lambda x: 1 + x, np.ones_like, lower=-math.inf), "reaches 0, but.*lower="),
        (Law("x", 1.0, np.positive, np.ones_like, lower=-1), "falls to -1 at -1"),
        (Law("x", math.inf, lambda x: X.cdf(x) / 2, X.pdf), "never vanishes"),
        (Law("x", 1.0, np.positive, np.ones_like, sf=lambda x: 1 - x**2), "sf is not 1 − cdf"),
    ],
)
def test_a_contradiction_is_refused(call, law, cause):
    with pytest.raises(ValueError, match=cause):
        call("mp", 3, law=law)


@pytest.mark.parametrize(
    ("law", "mean"),
    [
        (Law("x", math.inf, X.cdf, X.pdf, lower=-math.inf), 1),
        (Law("x", 3.0, lambda x: np.clip(x, 0, 1), abs, lower=-2), 0.5),
        (Law("atom", 1.0, lambda x: (x >= 0) * (1 + x) / 2, abs), 0.25),
        (Law("atom", 1.0, lambda x: (1 + np.sqrt(x)) / 2, abs), 1 / 6),
        (Law("atom", math.inf, stats.bernoulli(0.25).cdf, abs), 0.25),
    ],
)
def test_a_consistent_law_draws_no_warning(law, mean):
    assert law.mean_minimum(1) == pytest.approx(mean, abs=1e-6)


def test_a_formula_that_may_mean_an_atom_is_named():
    with pytest.warns(UserWarning, match="taken as an atom there. Give lower="):
        assert Law("x", 1.0, lambda x: (1 + x) / 2, abs).mean_minimum(1) == pytest.approx(0.25)
