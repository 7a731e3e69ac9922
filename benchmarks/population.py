"""Population dynamics at z = 3 on one core, in CPU nanoseconds per update of a field.

The baseline updates one random field at a time with `mt19937_64` and
`std::exponential_distribution`, and measures nothing. `sample_population` also measures the cost
and the field density, and its companion population is charged to the main one.
"""

from clock import Row, timed
from rrgmatch import _core
from rrgmatch.sampling.dynamics import BURN_IN, MIN_SWEEPS
from rrgmatch.sampling.population import sample_population

BASELINE_UPDATES = 20_000_000


def row(size: int) -> Row:
    """Time both loops on a population of `size` fields."""
    _, plain = timed(lambda: _core.reference_population(3, size, BASELINE_UPDATES // size, 1))
    _, tuned = timed(lambda: sample_population("mp", 3, size, MIN_SWEEPS))
    plain, tuned = plain / BASELINE_UPDATES, tuned / (size * (BURN_IN + MIN_SWEEPS))
    return {
        "fields": f"{size:,}",
        "baseline": 1e9 * plain,
        "rrgmatch": 1e9 * tuned,
        "speed-up": plain / tuned,
    }


def rows() -> list[Row]:
    """Return one row per size."""
    return [row(10**6), row(10**7)]
