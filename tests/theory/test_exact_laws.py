"""Other laws in the exact methods: symmetries, adaptive quadrature, finer grids and refusals."""

import math

import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch import theory
from rrgmatch.cli.main import main
from rrgmatch.model.laws import Law, get_law
from rrgmatch.theory import resolution
from scipy import stats
from scipy.integrate import quad

# Each quantity, and the power of a weight that is its dimension.
INVARIANTS = [
    (lambda law: theory.cycle_term("mp", 4, 3, law), 1),
    (lambda law: theory.cycle_term("ap", 4, 4, law), 1),
    (lambda law: theory.expansion("ap", 4, law)[1], 1),
    (lambda law: theory.expansion("gap", 4, law)[1], 1),
    (lambda law: theory.odd_tail_amplitude(4, law), 1),
    (lambda law: theory.two_way_ties(4, law), -1),
    (lambda law: theory.three_way_ties(4, law), -2),
    (lambda law: theory.decay_rate("mp", 4, law), 0),
    (lambda law: theory.half_cycle_count(4, 5, law), 0),
]


def close(found, known, factor=1.0, offset=0.0):
    error = found.error + abs(factor) * known.error
    return (
        abs(found.value - factor * known.value - offset)
        <= error
        < 1e-7 * factor + 1e-14 * abs(offset)
    )


def box(lower, upper):
    """The uniform law, with no hint of its family, shift or scale."""
    width = upper - lower
    return Law(
        "box", upper, lambda x: (x - lower) / width, lambda x: 0 * x + 1 / width, lower=lower
    )


def test_gamma_2_against_an_independent_solution():
    assert theory.cavity_cost("mp", 3, "gamma(2)").value == pytest.approx(2.02431748, abs=1e-8)
    assert theory.upsilon("ap", 3, "gamma(2)").value == pytest.approx(-2.43737332, abs=1e-6)


@pytest.mark.parametrize(
    ("law", "loc", "scale"),
    [(stats.uniform(-1e9, 3), -1e9, 3), (box(0, 1e-40), 0, 1e-40), (box(0.7, 2), 0.7, 1.3)],
)
def test_shift_and_scale(law, loc, scale):
    cost = theory.cavity_cost("mp", 4, "uniform")
    assert close(theory.cavity_cost("mp", 4, law), cost, scale, 2 * loc)
    for quantity, power in INVARIANTS:
        assert close(quantity(law), quantity("uniform"), scale**power)
    x = np.linspace(-2, 3, 11)
    for curve, power in ((theory.field_tail, 0), (theory.field_density, 1)):
        found = curve("mp", 4, loc + scale * x, law) * scale**power
        assert found == pytest.approx(curve("mp", 4, x, "uniform"), abs=1e-6)


def test_self_loops_take_over_or_drop_out_as_the_weights_are_shifted():
    assert theory.self_loop_probability(3, "expon(-100)").value == pytest.approx(1, abs=1e-10)
    assert theory.self_loop_cost(3, "expon(-100)").value == pytest.approx(-1.5 * 99, abs=1e-8)
    for power in (0, 1):
        loopy, plain = (rm.expansion(p, 3, "uniform(100)")[power] for p in ("lmp", "fmp"))
        assert close(loopy, plain)


def test_a_shift_costs_each_self_loop_twice_its_share():
    """dE/dc = 1 + p_s when c is added to every weight. Here the weights straddle 0."""
    step = 1e-4
    down, up = (theory.cavity_cost("lmp", 4, stats.expon(-0.2 + d)).value for d in (-step, step))
    probability = theory.self_loop_probability(4, "expon(-0.2)").value
    assert (up - down) / (4 * step) == pytest.approx(1 + probability, abs=1e-7)


@pytest.mark.parametrize(
    ("problem", "law"),
    [("mp", stats.gamma(0.5)), ("lmp", stats.beta(1.5, 2.5, 0.2)), ("mp", stats.t(4))],
    ids=["gamma", "beta", "t"],
)
def test_tail_solves_the_cavity_equation(problem, law):
    x = 0.377
    cuts = law.cdf(np.array([x, x + 1.5 * law.support()[0], x + 1.5 * law.support()[1]]) / 1.5)

    def undercut(p):
        return theory.field_tail(problem, 3, 1.5 * law.ppf(p) - x, law)

    u = 1 - quad(undercut, 0, 1, points=cuts, epsabs=1e-11, epsrel=0, limit=200)[0]
    loop = law.sf(x / 1.5) if problem == "lmp" else 1
    assert theory.field_tail(problem, 3, x, law) == pytest.approx(u**2 * loop, abs=1e-9)


@pytest.mark.parametrize(("law", "target"), [("triang(0.3)", 1e-8), ("powerlaw(0.9)", 1e-6)])
def test_errors_meet_their_targets_and_bound_the_true_error(law, target, monkeypatch):
    def estimates():
        return [theory.cavity_cost("mp", 4, law), *(quantity(law) for quantity, _ in INVARIANTS)]

    reported = estimates()
    monkeypatch.setattr(resolution, "FINE", resolution.Resolution(order=11, depth=26, step=0.35))
    for estimate, truth in zip(reported, estimates(), strict=True):
        assert abs(estimate.value - truth.value) <= estimate.error < target
    length = 10**12 + 1
    tail = length**2 * theory.cycle_term("mp", 4, length, law).value
    assert tail == pytest.approx(theory.odd_tail_amplitude(4, law).value, rel=1e-6)


@pytest.mark.parametrize("skew", [-3, 0.5, 4])
def test_the_skew_normal_shortcut_is_the_same_law(skew):
    x, law = np.linspace(-6, 6, 25), get_law(stats.skewnorm(skew))
    assert law.quick.distribution(x) == pytest.approx(stats.skewnorm.cdf(x, skew), abs=1e-14)


def test_the_skew_normal_law_is_solved_without_quadrature(monkeypatch):
    law = get_law("skewnorm(4, loc=1)")
    assert not law.has_atom
    monkeypatch.setattr("scipy.integrate.quad", None)
    assert theory.cavity_cost("mp", 3, law).error < 1e-10


def test_infinite_z_feels_only_the_density_at_zero():
    """Against a large z, which is solved with the law itself."""
    for power, limit in rm.expansion("ap", math.inf, "halfnorm(scale=3)").items():
        near = rm.expansion("ap", 10**8, "halfnorm(scale=3)")[power]
        assert limit.value == pytest.approx(near.value, abs=1e-6)
    assert rm.expansion("ap", math.inf, "halfnorm(scale=3)")[1].value < -3


def test_complete_graph_scales_with_the_weights():
    twice = theory.complete_graph_correction("ap", box(0, 2))
    assert twice.value == pytest.approx(2 * (-1 - 2 * 1.2020569032), abs=1e-6)


SMALL_ATOM = Law("mixed", 1.0, lambda x: (x + 0.001 * (x >= 0.3)) / 1.001, np.ones_like)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: theory.cavity_cost("mp", 3, "poisson(2)"), "atom"),
        (lambda: theory.upsilon("ap", 3, SMALL_ATOM), "atom"),
        (lambda: rm.expansion("mp", math.inf, "gamma(2)"), "density 0 there, so the cost diverges"),
        (lambda: rm.expansion("mp", math.inf, "gamma(0.5)"), "J2 and J3 diverge"),
        (lambda: rm.expansion("mp", math.inf, "norm"), "starts at -inf"),
        (lambda: theory.complete_graph_correction("mp", "expon(1)"), "starts at 1"),
        (lambda: theory.large_z_expansion("cost", "mp", "halfgennorm(0.5)"), "no power series"),
        (lambda: theory.cavity_cost("mp", 3, "cauchy"), "did not converge.*too heavy a tail"),
        (lambda: theory.cycle_sum("lmp", 3, "uniform(100)", "odd"), "self-loops are so rare"),
        (lambda: theory.three_way_ties(3, "norm(scale=1e-200)"), "range of floats"),
    ],
)
def test_refusals_name_their_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_a_grid_that_needs_too_many_panels_is_refused(monkeypatch):
    monkeypatch.setattr(resolution, "MOST_PANELS", 40)
    with pytest.raises(ValueError, match="grid did not converge"):
        theory.cycle_term("fmp", 3, 4, "powerlaw(0.4)")


def test_the_command_keeps_the_digits_of_tiny_weights(capsys):
    assert main(["theory", "--z", "4", "--max-length", "3", "--law", "uniform(1e-4, 1e-6)"]) == 0
    printed = capsys.readouterr().out
    assert "uniform(loc=0.0001,scale=1e-06) weights" in printed
    assert f"{1e-6 * rm.expansion('ap', 4, 'uniform')[1].value:.12f}"[:-1] in printed
