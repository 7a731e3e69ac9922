"""The theory's value for each key that a study needs."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np

from rrgmatch import theory
from rrgmatch.analysis.keys import ALTERNATING, COEFFICIENTS, EXACT, PREDICTED, Key, Values
from rrgmatch.analysis.processes import map_in_processes
from rrgmatch.analysis.results import Contents
from rrgmatch.methods.optima import chosen_weight_density
from rrgmatch.model.ensembles import Ensemble
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.observables import COST, COST_VARIANCE, CYCLE_TERM
from rrgmatch.model.point import Point
from rrgmatch.model.problems import FRACTIONAL, GAP, MATCHING
from rrgmatch.model.value import Value
from rrgmatch.study.parts import OPTIMA, SIMULATION, SIZES
from rrgmatch.theory.finite_size import alternating_term

Formulas = Mapping[str, Callable[[Point], Estimate]]


def _first_correction(p: Point) -> Estimate:
    """Return a. On complete graphs, which a study files under z = ∞, the 1/z term adds to it."""
    if p.z == math.inf:
        return theory.complete_graph_correction(p.problem, p.law)
    return theory.expansion(p.problem, p.ensemble, law=p.law)[1]


def _mean_density(p: Point) -> Estimate:
    """The density of the chosen weights, averaged over the bin round the point's argument."""
    bins = chosen_weight_density(p.problem, p.ensemble, law=p.law)
    own = np.searchsorted(bins.edges, p.argument) - 1
    return Estimate(bins.value[own], bins.error[own])


FORMULAS: Formulas = {
    "cost": lambda p: theory.cavity_cost(p.problem, p.ensemble, p.law),
    "coefficient_1": _first_correction,
    "coefficient_3/2": lambda p: theory.expansion(p.problem, p.ensemble, law=p.law)[1.5],
    "coefficient_2": lambda p: theory.expansion(p.problem, p.ensemble, law=p.law)[2],
    ALTERNATING: lambda p: alternating_term(p.ensemble, p.law),
    "upsilon": lambda p: theory.upsilon(p.problem, p.ensemble, p.law),
    "self_loop_cost": lambda p: theory.self_loop_cost(p.ensemble, p.law, penalty=p.problem.penalty),
    "self_loop_probability": lambda p: theory.self_loop_probability(
        p.ensemble, p.law, penalty=p.problem.penalty
    ),
    "unmatched_share": lambda p: theory.unmatched_share(p.problem, p.ensemble, p.law),
    "cycle_term": lambda p: theory.cycle_term(p.problem, p.ensemble, p.length, p.law),
    "cycle_sum": lambda p: theory.cycle_sum(p.problem, p.ensemble, p.law),
    "half_cycles": lambda p: theory.half_cycle_count(
        p.ensemble, p.length, p.law, problem=p.problem
    ),
    "scaled_cost_variance": lambda p: theory.scaled_cost_variance(p.problem, p.ensemble, p.law),
    "rank_probability": lambda p: theory.rank_probability(
        p.problem, p.ensemble, int(p.argument), p.law
    ),
    "chosen_weight_density": _mean_density,
    "two_way_ties": lambda p: theory.two_way_ties(p.ensemble, p.law),
    "three_way_ties": lambda p: theory.three_way_ties(p.ensemble, p.law),
}


def exact_value(key: Key, formulas: Formulas = FORMULAS) -> Value:
    """Compute the quantity that a key names. If the theory refuses, the note gives its reason."""
    if difference := key.point.problem.difference:
        first, second = (exact_value(key.at(problem=one), formulas) for one in difference)
        return first - second
    try:
        return Value.of(formulas[key.quantity](key.point))
    except ValueError as cause:
        return Value(note=f"no theory: {cause}")


def exact_values(keys: Iterable[Key], formulas: Formulas = FORMULAS, processes: int = 1) -> Values:
    """Compute each key. Those that share a solution of the cavity equation go to one process."""
    groups: dict[tuple[str, Ensemble, float | None], list[Key]] = {}
    for key in sorted(set(keys), key=lambda key: key.point):
        point = key.point
        groups.setdefault((point.law.name, point.ensemble, point.problem.penalty), []).append(key)
    work = list(groups.values())

    def compute(number: int) -> list[Value]:
        return [exact_value(key, formulas) for key in work[number]]

    found = map_in_processes(compute, len(work), processes)
    return Values(pair for own in zip(work, found, strict=True) for pair in zip(*own, strict=True))


def wanted_keys(contents: Contents) -> Iterator[Key]:
    """Yield the keys of the theory that belong beside a study's estimates."""
    for key in contents:
        if key.quantity in FORMULAS:
            yield key.by(PREDICTED if key.quantity == COST_VARIANCE.name else EXACT)
        if key.quantity == CYCLE_TERM.name:
            yield from (key.by(EXACT).at(length=k) for k in range(3, key.point.length + 3))
        if key.point.classic and (key.source == OPTIMA or key.point.problem == GAP):
            tree = key.by(EXACT).whole().at(problem=MATCHING)  # ties set the scale of long cycles
            yield from (tree.of("two_way_ties"), tree.of("three_way_ties"))
        if key.quantity == COST.name and key.source in (SIZES, SIMULATION):
            problem = key.point.problem
            for one in (problem, *(problem.difference or ())[:1]):  # the gap tells of matching too
                yield from _expansion(key.by(EXACT).at(problem=one), key.source == SIZES)


def _expansion(cost: Key, fitted: bool) -> Iterator[Key]:
    """Yield the keys of a cost's terms in 1/N. Those beyond a matter only if it is `fitted`."""
    complete = cost.point.z == math.inf
    yield from (cost, cost.of("cycle_sum"))
    yield cost.of(COEFFICIENTS[1]).by(EXACT if complete else PREDICTED)
    if fitted:
        yield cost.of(COEFFICIENTS[1.5]).by(PREDICTED)
    if fitted and not complete:
        yield cost.of("upsilon").by(PREDICTED)
        if cost.point.classic and cost.point.problem == FRACTIONAL:
            yield from (cost.of(term).by(PREDICTED) for term in (COEFFICIENTS[2], ALTERNATING))
