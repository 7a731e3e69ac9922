"""scipy's newer objects, against the frozen laws that they equal."""

import pickle

import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch.model.laws import from_scipy, get_law
from scipy import stats

pytestmark = pytest.mark.skipif(not hasattr(stats, "Binomial"), reason="needs scipy 1.16")


def made(family, **shapes):
    return stats.make_distribution(family)(**shapes)


@pytest.mark.parametrize(
    ("make", "name"),
    [
        (lambda: stats.Normal(), "norm"),
        (lambda: 2 * stats.Normal(mu=1, sigma=3) - 1, "norm(loc=1,scale=6)"),
        (lambda: stats.Uniform(a=0, b=1), "uniform"),
        (lambda: stats.Uniform(a=1, b=3) / 2, "uniform(loc=0.5)"),
        (lambda: stats.Binomial(n=10, p=0.3), "binom(10,0.3)"),
        (lambda: made(stats.gamma, a=2) + 1e9, "gamma(2,loc=1000000000)"),
        (lambda: made(stats.yulesimon, alpha=4), "yulesimon(4)"),
    ],
)
def test_a_member_of_a_family_is_the_frozen_law(make, name):
    assert get_law(make()) is get_law(name)


@pytest.mark.parametrize(
    ("make", "frozen"),
    [
        (lambda: stats.truncate(stats.Normal(), 0, 2), stats.truncnorm(0, 2)),
        (lambda: 3 * stats.truncate(stats.Normal(), lb=6) + 1, stats.truncnorm(6, np.inf, 1, 3)),
        (lambda: stats.exp(stats.Normal()), stats.lognorm(1)),
        (lambda: stats.Normal() ** 2, stats.chi2(1)),
        (lambda: 1e9 - 2 * made(stats.weibull_min, c=2), stats.weibull_max(2, 1e9, 2)),
        (
            lambda: stats.Mixture(
                [stats.Uniform(a=0, b=1), stats.Uniform(a=1, b=4)], weights=[0.25, 0.75]
            ),
            stats.uniform(0, 4),
        ),
    ],
)
def test_a_transformed_law_has_the_cost_of_its_equal(make, frozen):
    found, exact = (rm.cavity_cost("mp", 3, law=law) for law in (make(), frozen))
    assert abs(found.value - exact.value) <= found.error + exact.error < 1e-9 + 1e-14 * exact.value


def test_a_density_that_cannot_be_integrated_leaves_scipys_formulas():
    law, x = get_law(stats.truncate(made(stats.arcsine), lb=0.5)), np.linspace(0.5, 1, 20)
    assert law.distribution(x) == pytest.approx(2 * stats.arcsine.cdf(x) - 1, abs=1e-13)


def test_an_unknown_discrete_object_is_flat_between_whole_numbers(monkeypatch):
    monkeypatch.setattr(from_scipy, "_as_frozen", lambda variable: None)
    law = get_law(stats.Binomial(n=2, p=0.5))
    assert law.distribution([-0.5, 0, 0.5, 1.9, 2]) == pytest.approx([0, 0.25, 0.25, 0.75, 1])


def test_objects_that_print_alike_are_kept_apart():
    parts = [stats.Normal(), stats.Normal(mu=3, sigma=1)]
    one, other = (stats.Mixture(parts, weights=[p, 1 - p]) for p in (0.25, 0.25 + 1e-9))
    first, second = get_law(one), get_law(other)
    assert str(one) == str(other)
    assert first != second and first.name != second.name
    assert first.stream_name != second.stream_name
    assert first == get_law(one) and "weights=[0.25,0.75])#" in first.name


def test_a_copy_is_the_same_law_or_is_refused():
    for inner in (stats.Uniform(a=0, b=1), stats.Normal(mu=3, sigma=1)):
        law = get_law(stats.Mixture([inner]))
        if type(pickle.loads(pickle.dumps(inner))) is type(inner):
            assert pickle.loads(pickle.dumps(law)).name == law.name
        else:
            with pytest.raises(ValueError, match="cannot be copied"):
                pickle.loads(pickle.dumps(law))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: stats.Normal, "is a family"),
        (lambda: stats.Normal(mu=[0, 1], sigma=1), "not arrays"),
        (lambda: stats.Normal(mu=0, sigma=-1), "out of range"),
        (lambda: 0 * stats.exp(stats.Normal()), "out of range"),
        (lambda: stats.abs(made(stats.cauchy)), "infinite variance"),
    ],
)
def test_refusals_name_their_cause(make, cause):
    with pytest.raises(ValueError, match=cause):
        rm.average_cost("mp", 3, 4, 100, law=make())
