"""Discrete laws, against scipy's probabilities and its draws."""

import numpy as np
import pytest
from rrgmatch.model.laws import discrete, get_law, table
from scipy import special, stats

VALUES = stats.rv_discrete(values=([0.1, 0.7, 2.5], [0.2, 0.5, 0.3]))


class Poisson(stats.rv_discrete):
    def _pmf(self, k, mu):
        return np.exp(-mu) * mu**k / special.factorial(k)

    def _rvs(self, mu, size, random_state):
        return random_state.poisson(mu, size)


def assert_drawn_alike(law, frozen):
    draws = np.sort(frozen.rvs(size=100_000, random_state=1))
    x = np.add.outer(np.unique(draws), [-0.3, -1e-9, 0, 0.3, 0.5])
    below = np.searchsorted(draws, x, side="right") / draws.size
    assert law.distribution(x) == pytest.approx(below, abs=0.007)  # a chance of 1e-4
    assert law.survival(x) == pytest.approx(1 - below, abs=0.007)


@pytest.mark.parametrize(
    "frozen",
    [
        stats.yulesimon(4),
        stats.yulesimon(4, loc=-3),
        stats.logser(0.6),
        stats.hypergeom(30, 12, 6, 2),
        stats.betabinom(5, 2.3, 0.63),
        VALUES,
        VALUES(loc=0.7),
        Poisson()(3, 1),
    ],
)
def test_the_cdf_is_that_of_the_draws(frozen):
    assert_drawn_alike(get_law(frozen), frozen)


@pytest.mark.parametrize(
    "frozen", [stats.poisson(2, loc=0.5), stats.dlaplace(0.8, -1.5), Poisson()(3, loc=-2.1)]
)
def test_a_fraction_in_loc_is_dropped_and_named(frozen):
    with pytest.warns(UserWarning, match="cuts k \\+ loc to a whole number"):
        law = get_law(frozen)
    assert_drawn_alike(law, frozen)
    assert law.revision == 1


def test_only_laws_whose_draws_have_changed_are_revised():
    names = ["yulesimon(4)", "logser(0.6,loc=2)", "poisson(2,loc=1)", "norm(loc=0.5)", "uniform"]
    assert [get_law(name).revision for name in names] == [1, 1, 0, 0, 0]


@pytest.mark.parametrize("a", [2.5, 3.5])
def test_a_long_tail_is_summed(a, monkeypatch):
    monkeypatch.setattr(discrete, "LONG_SUM", 2**16)
    k, law = np.array([1, 10, 1e4, 1e6, 1e8]), get_law(stats.zipf(a))
    assert law.survival(k) == pytest.approx(special.zeta(a, k + 1) / special.zeta(a), rel=1e-4)
    assert law.tail_index == pytest.approx(a - 1, rel=1e-3)


def test_probabilities_that_do_not_add_up_are_refused(monkeypatch):
    monkeypatch.setattr(discrete, "LONG_SUM", 2**10)

    class Half(stats.rv_discrete):
        def _pmf(self, k):
            return 0.5 ** (k + 2)

    with pytest.raises(ValueError, match=r"add up to 0\.5, not 1"):
        get_law(Half())


def test_many_steps_get_a_piece_each(monkeypatch):
    monkeypatch.setattr(table, "MOST_PIECES", 100)
    frozen = stats.poisson(500)
    found = table.QuantileTable.of(get_law(frozen), 3)
    t = np.random.default_rng(1).random(1000) ** 4 / 2 + 1e-12
    for tail, exact in zip(found.tails, (frozen.ppf, frozen.isf), strict=True):
        drawn = tail[np.searchsorted(tail[:, 0], t) - 1, 2]
        assert found.origin + found.unit * drawn == pytest.approx(exact(t))
    with pytest.raises(ValueError, match="too many steps"):
        get_law("randint(0, 1e6)").mean_minimum(3)
