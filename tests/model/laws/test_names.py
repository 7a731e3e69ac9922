"""Spellings of a law, its one name, and text that must not be taken for one."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from rrgmatch.model.laws import LAWS, Law, get_law
from scipy import stats


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("gamma(2)", [" Gamma( a = 2.0 )", "scipy.stats.gamma(2e0, -0, 1)", stats.gamma(a=2)]),
        ("beta(2,0.5,loc=-1)", ["beta(b=.5, a=2, loc=-1)", stats.beta(2, np.float32(0.5), -1)]),
        ("halfnorm", ["halfnorm()", stats.halfnorm, stats.halfnorm(scale=1)]),
        ("norm(loc=1e20,scale=1e-05)", ["norm(1e+20, 0.00001)"]),
        ("truncnorm(0,inf)", [stats.truncnorm(0, np.inf)]),
        ("exponential", ["expon", "Exponential()", stats.expon(0, 1)]),
        ("uniform", ["uniform(0, 1)", stats.uniform()]),
        ("uniform(scale=2)", ["uniform(0, 2)"]),
    ],
)
def test_every_spelling_gives_one_law(name, spellings):
    law = get_law(name)
    assert law.name == law.stream_name == name and law.built_in == (name in LAWS)
    assert {law, pickle.loads(pickle.dumps(law)), *map(get_law, spellings)} == {law}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("gama(2)", "did you mean 'gamma'"),
        ("gaussian", r"did you mean 'norm'\? It takes \(loc=0, scale=1\)"),
        ("Gausian(0, 1)", "did you mean 'norm'"),
        ("stats.Normal(mu=1)", "did you mean 'norm'"),
        ("weibull(2)", "did you mean 'weibull_min'"),
        ("exponential(scale=2)", "did you mean 'expon'"),
        ("log-normal(1)", "did you mean 'lognorm'"),
        ("Student's t(3)", "did you mean 't'"),
        ("chi_squared(3)", "did you mean 'chi2'"),
        ("vonmises(4)", "angles.*use vonmises_line"),
        ("describe(2)", "law must be"),
        ("gamma", r"takes the parameters \(a, loc=0, scale=1\)"),
        ("gamma(1, 2, 3, 4)", "takes the parameters"),
        ("gamma(2, a=2)", "takes the parameters"),
        ("gamma(2, shape=2)", "takes the parameters"),
        ("gamma(a=2, a=3)", "repeated"),
        ("gamma(loc=1, 2)", "out of order"),
        ("gamma(1 + 1)", "not a plain number"),
        ("gamma(nan)", "not a plain number"),
        ("gamma(-1)", "out of range"),
        ("norm(0, 0)", "out of range"),
        ("norm(inf)", "out of range"),
        ("", "law must be"),
        (2.0, "law must be"),
        (stats.gamma, "takes the parameters"),
        (stats.gamma([1, 2]), "not arrays"),
    ],
)
def test_bad_spellings_are_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        get_law(text)


def test_text_is_never_run(tmp_path):
    with pytest.raises(ValueError, match="law must be"):
        get_law(f"gamma(open({str(tmp_path / 'made')!r}, 'w').write('ab'))")
    assert not list(tmp_path.iterdir())


def test_a_borrowed_name_gives_another_law():
    class Steeper(stats.rv_continuous):
        def _cdf(self, x):
            return x**2

    wide = Law("uniform", 2.0, lambda x: x / 2, lambda x: np.full_like(x, 0.5))
    laws = [LAWS["uniform"], wide, get_law(Steeper(a=0, b=1, name="uniform"))]
    assert [law.built_in for law in laws] == [True, False, False]
    assert len(set(laws)) == len({law.stream_name for law in laws}) == 3


def test_own_laws_that_look_alike_are_kept_apart():
    """The three have the same quantiles at 0.3 and 0.7."""
    chances = ([0.4, 0.5, 0.1], [0.4, 0.5, 0.1], [0.4, 0.5 + 1e-9, 0.1 - 1e-9])
    objects = [
        stats.rv_discrete(values=([0, 1, top], p))
        for top, p in zip((2, 3, 2), chances, strict=True)
    ]
    laws = [get_law(own) for own in objects]
    assert len(set(laws)) == len({x.name for x in laws}) == len({x.stream_name for x in laws}) == 3
    assert get_law(objects[0]) == laws[0]
    assert pickle.loads(pickle.dumps(laws[0])).name == laws[0].name


def test_a_function_that_has_changed_gives_another_law():
    def cdf(x):
        return x**power

    means = []
    for power in (1, 2):
        means.append(Law("power", 1.0, cdf, np.ones_like).mean_minimum(1) * (power + 1) / power)
    assert means == pytest.approx([1, 1])


def test_a_frozen_law_of_ones_own_keeps_its_stream():
    law = get_law(stats.rv_histogram(([1, 1], [0, 1, 2])))
    assert law.stream_name == "Distribution:0.6,1.4"


def test_built_in_laws_do_not_import_scipy_stats():
    program = (
        "import sys, rrgmatch as rm; rm.cavity_cost('mp', 3, law='Uniform');"
        "rm.average_cost('mp', 3, 8, 10); sys.exit('scipy.stats' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
