"""The cdf from a density, against closed formulas and another way to the same law."""

import numpy as np
import pytest
from rrgmatch.model.laws import get_law
from rrgmatch.model.laws.density import integrate
from scipy import stats
from scipy.integrate import quad


@pytest.mark.parametrize(
    "frozen",
    [stats.norm(30, 0.2), stats.gamma(0.5), stats.t(3), stats.triang(0.3), stats.expon(0, 1e-12)],
    ids=lambda frozen: frozen.dist.name,
)
def test_both_tails_keep_their_digits(frozen):
    cdf, sf = integrate(frozen.pdf, *frozen.support())
    p = np.geomspace(1e-6 if frozen.dist.name == "triang" else 1e-14, 0.5, 200)
    for found, exact, x in ((cdf, frozen.cdf, frozen.ppf(p)), (sf, frozen.sf, frozen.isf(p))):
        assert found(x) == pytest.approx(exact(x), rel=1e-8, abs=0)
        assert found(x) == pytest.approx(exact(x), abs=1e-13)


def test_jumps_are_found():
    steps, x = stats.rv_histogram(([1, 0, 3], [0, 0.3, 0.6, 0.9])), np.linspace(0, 1, 101)
    assert integrate(steps.pdf, -np.inf, np.inf)[0](x) == pytest.approx(steps.cdf(x), abs=1e-13)


def test_a_density_that_does_not_add_up_gives_nothing():
    assert integrate(np.ones_like, 0, 1 + 1e-10) is None


def test_the_normal_inverse_gaussian_law_is_its_mixture_of_normals():
    a, b = 1.25, 0.5
    variance = stats.invgauss(1 / np.sqrt(a**2 - b**2))
    for x in (-3, 0.2, 6):
        exact = quad(lambda v, x=x: variance.pdf(v) * stats.norm.cdf((x - b * v) / v**0.5), 0, 99)
        assert get_law(stats.norminvgauss(a, b)).distribution(x) == pytest.approx(exact[0], 1e-8)


def test_the_generalized_inverse_gaussian_law_has_its_mean():
    frozen = stats.geninvgauss(2.3, 1.5, scale=2)
    assert get_law(frozen).mean_minimum(1) == pytest.approx(frozen.mean(), rel=1e-9)


@pytest.mark.parametrize("centre", [0, 300])
def test_a_users_density_is_enough_even_where_scipy_misses_its_peak(centre):
    class Bell(stats.rv_continuous):
        def _pdf(self, x):
            return np.exp(-((x - centre) ** 2) / 2) / np.sqrt(2 * np.pi)

    law, x = get_law(Bell()), np.linspace(-5, 5, 11)
    for version in (law, law.quick):
        assert version.distribution(centre + x) == pytest.approx(stats.norm.cdf(x), abs=1e-9)
