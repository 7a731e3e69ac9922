"""Arithmetic on estimates, against the `uncertainties` package and against random draws."""

import dataclasses
import pickle

import numpy as np
import pytest
from rrgmatch import Estimate
from rrgmatch.model.value import Value
from uncertainties import ufloat

FORMULAS = {
    "sum": lambda x, y: sum([x, y, x, 1]),
    "difference": lambda x, y: 3 - (x - y) - 0.5,
    "product": lambda x, y: 2 * x * y * x * 3,
    "share": lambda x, y: x / (x + y) + 1 / y + x / 4,
    "powers": lambda x, y: (-x) ** 2 + x**y + 2**y + x**0,
    "signs": lambda x, y: x * -y + +x,
    "numpy": lambda x, y: np.float64(2) * x - y / np.int64(4) + (np.int8(1) - x) * np.float32(0.5),
    "arrays": lambda x, y: np.mean(np.array([1.0, 3.0]) * x + y * np.array([2, 5])),
}


@pytest.mark.parametrize("kind", [Estimate, Value])
@pytest.mark.parametrize("name", FORMULAS)
def test_errors_are_carried_to_first_order(name, kind):
    found = FORMULAS[name](kind(1.7, 0.003), Estimate(0.6, 0.004))
    expected = FORMULAS[name](ufloat(1.7, 0.003), ufloat(0.6, 0.004))
    assert type(found) is kind
    assert (found.value, found.error) == pytest.approx((expected.n, expected.s), rel=1e-12)


def test_the_error_is_the_scatter_of_independent_draws():
    draws = np.random.default_rng(1).normal([1.7, 0.6], [0.003, 0.004], (100_000, 2)).T
    found = FORMULAS["share"](Estimate(1.7, 0.003), Estimate(0.6, 0.004))
    assert found.error == pytest.approx(FORMULAS["share"](*draws).std(), rel=0.01)


def test_an_estimate_cancels_against_itself_but_not_against_an_equal_one():
    x = Estimate(-2.0, 0.3)
    assert x - x == abs(x) + x == Estimate(0, 0)
    assert x + x == 2 * x
    assert (x - Estimate(-2.0, 0.3)).error == pytest.approx(0.3 * 2**0.5)


def test_a_result_is_stored_and_copied_like_any_estimate():
    result = 2 * Estimate(1.0, 0.25)
    assert pickle.loads(pickle.dumps(result)) + 1 == Estimate(3, 0.5)
    assert dataclasses.asdict(result) == vars(result) == {"value": 2, "error": 0.5}
    assert (dataclasses.replace(result, error=4) + 1).error == 4


def test_a_fitted_value_keeps_its_two_errors_and_its_note():
    assert Estimate(1.0, 0.4) - 2 * Value(1.0, 0.15, 0.1) == Value(-1.0, 0.5, 0.2)
    assert (Estimate(1.0, 0.4) / Value(note="no fit")).note == "no fit"


def test_text_is_no_number():
    with pytest.raises(TypeError, match="unsupported operand"):
        Estimate(1.0, 0.1) + "1"
