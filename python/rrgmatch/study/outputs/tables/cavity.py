"""One number for each quantity sampled by population dynamics or by edge swaps."""

from typing import Any

import pandas as pd

from rrgmatch.model.estimate import Estimate
from rrgmatch.sampling.swaps import extrapolate
from rrgmatch.study.outputs.values import Key, Value, Values, key_of, rows, select


def cavity_values(estimates: pd.DataFrame) -> Values:
    """Take the largest population of each quantity, and extrapolate the swaps to N → ∞."""
    by_size = estimates.sort_values("n")
    populations = by_size[by_size["part"].isin(["population", "cycles"])]
    values = Values({key_of(row): Value(row.value, row.error) for row in rows(populations)})
    chains: dict[Key, list[Any]] = {}
    for row in rows(select(by_size, part="swaps")):
        chains.setdefault(key_of(row), []).append(row)
    values.update({key: _swap_limit(chain) for key, chain in chains.items()})
    return values


def _swap_limit(chain: list[Any]) -> Value:
    sizes = [int(row.n) for row in chain]
    try:
        return Value.of(extrapolate(sizes, [Estimate(row.value, row.error) for row in chain]))
    except ValueError as cause:
        return Value(note=f"no extrapolation: {cause}")
