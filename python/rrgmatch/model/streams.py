"""Names for random streams."""

import hashlib
import json

from rrgmatch.model.arguments import whole_number

STREAM_VERSIONS = {"graph": 1, "cost": 2, "population": 1, "cycle": 1, "swaps": 2}
"""Raise a sampler's version whenever a change makes it return other numbers for the same seed."""


def stream_key(sampler: str, seed: int, replica: int = 0, **parameters: int | str) -> int:
    """Return a 64-bit key that depends on these arguments and the sampler's version alone.

    `seed` is the master seed; `replica` numbers the independent repeats of one task.
    """
    name = [
        sampler,
        STREAM_VERSIONS[sampler],
        whole_number("seed", seed, 0),
        whole_number("replica", replica, 0),
        sorted(parameters.items()),
    ]
    return int.from_bytes(hashlib.sha256(json.dumps(name).encode()).digest()[:8], "little")
