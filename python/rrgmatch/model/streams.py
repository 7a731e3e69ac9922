"""Keys for random streams.

A *stream* is a sequence of random numbers, fixed by a 64-bit key. The key is a hash of the seed and
of what is being sampled, so no two tasks share their numbers.
"""

import hashlib
import json
from typing import TypeAlias

import numpy as np

from rrgmatch.model.arguments import whole_number

Seed: TypeAlias = "int | np.random.Generator | None"
"""A whole number gives the same stream every time, and None a new one. A Generator is advanced."""

STREAM_VERSIONS = {"graph": 1, "cost": 4, "population": 1, "cycle": 1, "swaps": 3, "instances": 1}
"""Raise a sampler's version whenever a change makes it return other numbers for the same seed."""

WRONG_VERSIONS: set[tuple[str, int]] = set()
"""Each (sampler, version) found to be biased. A study uses its stored results of all others."""


def valid_versions(sampler: str) -> list[int]:
    """Return the versions of a sampler whose stored results count, oldest first."""
    versions = range(1, STREAM_VERSIONS[sampler] + 1)
    return [version for version in versions if (sampler, version) not in WRONG_VERSIONS]


def stream_key(sampler: str, seed: Seed, replica: int = 0, **parameters: int | str) -> int:
    """Return a 64-bit key that depends on these arguments and the sampler's version alone.

    `seed` is the master seed; `replica` numbers the independent repeats of one task.
    """
    if seed is None or isinstance(seed, np.random.Generator):
        seed = int(np.random.default_rng(seed).integers(2**63))
    name = [
        sampler,
        STREAM_VERSIONS[sampler],
        whole_number("seed", seed, 0),
        whole_number("replica", replica, 0),
        sorted(parameters.items()),
    ]
    return int.from_bytes(hashlib.sha256(json.dumps(name).encode()).digest()[:8], "little")
