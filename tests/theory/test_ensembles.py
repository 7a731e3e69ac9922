"""Any degrees and a penalty, against closed forms, sampled cycles, limits and a finer grid."""

import math

import numpy as np
import pytest
from rrgmatch import theory
from rrgmatch.model.problems import get_problem
from rrgmatch.theory import resolution
from scipy.integrate import quad
from scipy.optimize import brentq

MIXED = "degrees(1: 0.25, 3: 0.5, 4: 0.25)"
QUICK = (theory.cavity_cost, theory.unmatched_share, theory.upsilon, theory.cycle_sum)


def close(found, known, most=1e-7):
    error = found.error + getattr(known, "error", 1e-13)
    return abs(found.value - float(known)) <= error < most


@pytest.mark.parametrize(
    ("quantity", "problem", "z", "penalty", "value"),
    [
        ("cavity_cost", "mp", "gnp(3)", 1, 0.8536027),
        ("cycle_sum", "fmp", "gnp(3)", 1, 0.0251411),
        ("cycle_sum", "mp", "gnp(3)", 1, 0.0820684),
        ("cavity_cost", "mp", MIXED, 1.5, 0.9259995),
        ("cycle_sum", "mp", MIXED, 1.5, 0.1829880),
        ("cavity_cost", "mp", 3, 1, 0.6840920),
        ("cycle_sum", "fmp", 3, 1, 0.0241861),
        ("cycle_sum", "mp", 3, 1, 0.1076038),
    ],
)
def test_values_from_an_independent_solver(quantity, problem, z, penalty, value):
    found = getattr(theory, quantity)(get_problem(problem, penalty=penalty), z)
    assert found.value == pytest.approx(value, abs=2e-7) and found.error < 1e-8


@pytest.mark.parametrize(
    ("theta", "z", "law"),
    [
        (0.5, "gnp(0.5)", "uniform(0, 2)"),
        (4, "gnm(4)", "uniform(0, 2)"),
        (4, math.inf, "expon(0, 2)"),
    ],
)
def test_wastlunds_diluted_problem(theta, z, law):
    q = brentq(lambda q: theta * (1 + q) + 2 * math.log(q), 1e-9, 1, xtol=1e-15)
    cost = theta * q + 2 * quad(lambda t: -math.log(t) / (1 + t), q, 1)[0]
    assert close(theory.unmatched_share("mp", z, law, penalty=theta / 2), q)
    assert close(theory.cavity_cost("mp", z, law, penalty=theta / 2), cost)


def test_a_large_penalty_leaves_the_largest_matching_of_karp_and_sipser():
    z = 2
    root = brentq(lambda x: x - z * math.exp(-x), 0, z, xtol=1e-15)
    assert close(theory.unmatched_share("mp", "gnp(2)", penalty=200), (2 * root + root**2) / z - 1)


@pytest.mark.parametrize("penalty", [20, 1e300])
def test_a_large_penalty_gives_back_the_regular_graph(penalty):
    for quantity in QUICK:
        assert close(quantity("mp", 3, penalty=penalty), quantity("mp", 3))


@pytest.mark.parametrize("penalty", [0, -3])
def test_a_penalty_below_every_weight_leaves_all_unmatched(penalty):
    for quantity, value in zip(QUICK, (2 * penalty, 1, 0, 0), strict=True):
        assert close(quantity("mp", "gnp(2)", penalty=penalty), value)


def test_single_edges_and_isolated_vertices():
    """Half the vertices pay 0.1. The others pair up, with weights uniform on [0, 1/4]."""
    z = {0: 0.5, 1: 0.5}
    for quantity, value in zip(QUICK, (0.1 + 0.12 / 2, 0.5 + 0.2 / 2, 0, 0), strict=True):
        assert close(quantity("mp", z, "uniform", penalty=0.1), value)


def test_the_penalty_follows_a_shift_and_a_scale_of_the_weights():
    """At z = 3 the weights become 2 w − 9, and so the penalty 2 p − 4.5."""
    for quantity, factor, offset in zip(QUICK, (2, 1, 2, 2), (-9, 0, 0, 0), strict=True):
        moved = quantity("fmp", "gnm(3)", "uniform(-6, 2)", penalty=-2.5)
        assert close(moved, factor * quantity("fmp", "gnm(3)", "uniform", penalty=1) + offset)


@pytest.mark.parametrize(
    ("problem", "law", "penalty"), [("lmp", "uniform", 0.6), ("mp", "norm", 0)]
)
def test_the_cost_rises_with_the_penalty_as_twice_the_unmatched_share(problem, law, penalty):
    down, up = (
        theory.cavity_cost(problem, MIXED, law, penalty=penalty + d).value for d in (-1e-4, 1e-4)
    )
    share = theory.unmatched_share(problem, MIXED, law, penalty=penalty).value
    assert (up - down) / 4e-4 == pytest.approx(share, abs=1e-7)


def test_a_shift_costs_the_self_loops_their_share_twice():
    """Adding c to the weights and c/2 to the penalty raises E by c (1 + p_s)."""
    down, up = (
        theory.cavity_cost("lmp", "gnp(2)", f"expon({c})", penalty=1 + c / 2).value
        for c in (-1e-4, 1e-4)
    )
    loops = theory.self_loop_probability("gnp(2)", penalty=1).value
    assert (up - down) / 2e-4 == pytest.approx(1 + loops, abs=1e-7)


def test_the_field_stops_at_the_penalty_with_an_atom():
    def at(curve, x):
        return curve("lmp", MIXED, x, penalty=1)

    atom, *beyond = at(theory.field_tail, [1 - 1e-12, 1, 5])
    spread = quad(lambda x: at(theory.field_density, x), -1, 1, points=[0])[0]
    assert beyond == [0, 0] and atom > 0.1 and atom + spread == pytest.approx(1, abs=1e-8)


def test_triangles_against_sampling():
    """At z = 2 a triangle stands alone, and there is one in six graphs."""
    w = np.random.default_rng(1).uniform(size=(3, 10**6))
    whole = np.minimum(w.min(axis=0) + 0.7, 2.1)
    excess = np.maximum(whole - w.sum(axis=0) / 2, 0)
    for sampled, exact in (
        (excess / 3, theory.cycle_term("gap", 2, 3, "uniform", penalty=0.7)),
        ((excess > 0) / 6, theory.half_cycle_count(2, 3, "uniform", penalty=0.7)),
    ):
        assert abs(sampled.mean() - exact.value) < 4e-3 * sampled.std() < exact.value / 100


@pytest.mark.parametrize(
    ("problem", "z", "law", "penalty"),
    [
        ("mp", "gnp(2)", "uniform", 0.7),
        ("lmp", {0: 0.1, 1: 0.4, 2: 0.4, 20: 0.1}, "uniform", None),
        ("fmp", "gnm(1e6)", "exponential", 2),
        ("fmp", {0: 0.999, 3: 0.001}, "gamma(2)", 0.004),
        ("fmp", 2, "exponential", 30),
    ],
)
def test_errors_bound_the_true_error(problem, z, law, penalty, monkeypatch):
    reported = [quantity(problem, z, law, penalty=penalty) for quantity in QUICK]
    monkeypatch.setattr(resolution, "FINE", resolution.Resolution(order=11, depth=27, step=0.35))
    for quantity, estimate in zip(QUICK, reported, strict=True):
        assert close(estimate, quantity(problem, z, law, penalty=penalty).value)


def test_the_complete_graph_is_the_limit_of_erdos_renyi():
    """With the penalty 1, uniform weights make it gnp(z) for any z ≥ 4: heavier edges go unused."""
    diluted = theory.expansion("fmp", "gnp(4)", "uniform", penalty=1)[1]
    assert close(theory.complete_graph_correction("fmp", "uniform", penalty=1), diluted, 1e-6)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: theory.cavity_cost("mp", "gnp(3)"), "no perfect matching"),
        (lambda: theory.cycle_sum("fmp", MIXED), "Give a penalty"),
        (lambda: theory.upsilon("gap", "gnm(3)"), "Give a penalty"),
        (lambda: theory.cavity_cost("ap", 3, penalty=1), "two sides"),
        (lambda: theory.upsilon("ap", "gnp(3)", penalty=1), "two sides"),
        (lambda: theory.cavity_cost("mp", 3, penalty=math.nan), "penalty"),
        (lambda: theory.cavity_cost("mp", "gnp(3)", penalty=1e9), "more than the grid can span"),
        (lambda: theory.cycle_sum("fmp", 3, parity="odd", penalty=99), "unmatched vertices are so"),
        (lambda: theory.two_way_ties("gnp(3)"), "regular graphs"),
        (lambda: theory.odd_tail_amplitude(MIXED), "regular graphs"),
        (lambda: theory.complete_graph_cost(get_problem("lmp", penalty=1), 4), "no penalty"),
        (lambda: theory.density_correction(get_problem("mp", penalty=1), 0), "no penalty"),
    ],
)
def test_refusals_name_their_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
