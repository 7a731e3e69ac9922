"""The exact value behind a key, from `rrgmatch.theory`. Errors are bounds, so they add."""

import math
from collections.abc import Callable, Iterable

import numpy as np
from scipy.special import spence

from rrgmatch import theory
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.problems import GAP
from rrgmatch.study.outputs.values import Key, Value


def exact_value(key: Key) -> Value:
    """Compute the quantity that a key names, whatever method the key names.

    Examples
    --------
    >>> round(exact_value(Key("even_terms_to", "mp", "exponential", z=3, length=4)).value, 6)
    -0.009198
    """
    if key.problem == GAP:
        matching, fractional = (exact_value(key._replace(problem=name)) for name in ("mp", "fmp"))
        return matching - fractional
    z = int(key.z) if math.isfinite(key.z) else math.inf
    return Value.of(_QUANTITIES[key.quantity](key._replace(z=z)))


def _sum(plus: Iterable[Estimate], minus: Iterable[Estimate] = ()) -> Estimate:
    terms = [*plus, *(_times(term, -1) for term in minus)]
    return Estimate(sum(term.value for term in terms), sum(term.error for term in terms))


def _times(estimate: Estimate, factor: float) -> Estimate:
    return Estimate(factor * estimate.value, abs(factor) * estimate.error)


def _term(key: Key, length: int) -> Estimate:
    return theory.cycle_term(key.problem, key.z, length, key.law)


def _terms(key: Key, first: int, step: int) -> list[Estimate]:
    return [_term(key, length) for length in range(first, key.length + 1, step)]


def _odd_sum(key: Key) -> Estimate:
    return theory.cycle_sum(key.problem, key.z, key.law, parity="odd")


def _cost(key: Key) -> Estimate:
    return theory.cavity_cost(key.problem, key.z, key.law)


def _complete_correction(key: Key) -> Estimate:
    return theory.complete_graph_correction(key.problem, key.law)


def _integral_term(key: Key) -> Estimate:
    return _times(theory.cycle_integral(key.length), 2 / key.length)


def _per_cycle(key: Key) -> Estimate:
    """The paper's φ_ℓ: the term over the mean number of cycles."""
    return _times(_term(key, key.length), 2 * key.length / (key.z - 1) ** key.length)


def _halved(length: int) -> int:
    """About half the length, of the same parity."""
    return 2 * (length // 4) + length % 2


def _local_exponent(key: Key) -> Estimate:
    """The slope -d ln|term| / d ln ℓ over the octave up to `length`."""
    short, long = _term(key, _halved(key.length)), _term(key, key.length)
    error = abs(short.error / short.value) + abs(long.error / long.value)
    fall = Estimate(math.log(short.value / long.value), error)
    return _times(fall, 1 / math.log(key.length / _halved(key.length)))


def _tail_exponent(key: Key) -> Estimate:
    """The local exponent as an estimate of its limit: the error is its drift over an octave."""
    before, last = _local_exponent(key._replace(length=_halved(key.length))), _local_exponent(key)
    return Estimate(last.value, abs(last.value - before.value) + last.error)


def _envelope(key: Key) -> tuple[Estimate, Estimate]:
    """Fit |term| = a exp(-b ℓ) up to `length`; the errors are from the scatter about the line."""
    logs = np.log([abs(term.value) for term in _terms(key, 3, 1)])
    (slope, intercept), covariance = np.polyfit(np.arange(3, key.length + 1), logs, 1, cov=True)
    errors = np.sqrt(np.diag(covariance))
    return _times(Estimate(1, errors[1]), math.exp(intercept)), Estimate(-slope, errors[0])


def _appendix_integral(key: Key) -> Estimate:
    """∫ Φ^(1) ln(1 + e^2h) dh, which by parts is -½ ∫ p^(1) Li₂(-e^2h) dh."""

    def rule(points: int) -> float:
        nodes, weights = np.polynomial.legendre.leggauss(points)
        h, weights = 10 * np.r_[nodes - 1, nodes + 1], 10 * np.r_[weights, weights]
        correction = theory.density_correction(key.problem, h)
        return float(-0.5 * np.sum(weights * correction * spence(1 + np.exp(2 * h))))

    fine = rule(96)
    return Estimate(fine, abs(fine - rule(48)) + 1e-10)


def _expansion(quantity: str, order: int) -> Callable[[Key], Estimate]:
    return lambda key: theory.large_z_expansion(quantity, key.problem, key.law)[order]


_QUANTITIES: dict[str, Callable[[Key], Estimate]] = {
    "cost": _cost,
    "twice_cost": lambda key: _times(_cost(key), 2),
    "self_loop_cost": lambda key: theory.self_loop_cost(key.z, key.law),
    "self_loop_probability": lambda key: theory.self_loop_probability(key.z, key.law),
    **{
        f"{quantity}_{name}": _expansion(quantity, order)
        for quantity in ("cost", "self_loop_cost", "self_loop_probability")
        for order, name in ((1, "1/z"), (2, "1/z^2"))
    },
    "appendix_integral": _appendix_integral,
    # Cycles.
    "cycle_term": lambda key: _term(key, key.length),
    "term_per_cycle": _per_cycle,
    "term_per_edge": lambda key: _times(_per_cycle(key), -1 / key.length),  # even terms are < 0
    "cycle_sum": lambda key: theory.cycle_sum(key.problem, key.z, key.law),
    "cycle_sum_odd": _odd_sum,
    "cycle_sum_even": lambda key: theory.cycle_sum(key.problem, key.z, key.law, parity="even"),
    "terms_to": lambda key: _sum(_terms(key, 3, 1)),
    "odd_terms_to": lambda key: _sum(_terms(key, 3, 2)),
    "even_terms_to": lambda key: _sum(_terms(key, 4, 2)),
    "odd_terms_beyond": lambda key: _sum([_odd_sum(key)], minus=_terms(key, 3, 2)),
    "odd_sum_and_even_terms_to": lambda key: _sum([_odd_sum(key), *_terms(key, 4, 2)]),
    # Their tails.
    "decay_rate": lambda key: theory.decay_rate(key.problem, key.z, key.law),
    "odd_tail_amplitude": lambda key: theory.odd_tail_amplitude(key.z, key.law),
    "local_exponent": _local_exponent,
    "tail_exponent": _tail_exponent,
    "envelope_amplitude": lambda key: _envelope(key)[0],
    "envelope_rate": lambda key: _envelope(key)[1],
    # The complete graph, z = ∞.
    "cycle_integral": lambda key: theory.cycle_integral(key.length),
    "cycle_integral_tail": lambda key: _times(theory.odd_tail_amplitude(key.z, key.law), 0.5),
    "term_less_integral": lambda key: _sum([_term(key, key.length)], minus=[_integral_term(key)]),
    "coefficient_1": _complete_correction,
    "complete_correction_mean_n": lambda key: _sum([_complete_correction(key), _cost(key)]),
}
