"""Print the processor's kind, then a hash of every bit that each pinned call returns.

Two builds or machines draw the same bits if their lines agree.
"""

import hashlib
import platform

import numpy as np
from pin_streams import CALLS, SEEDS


def bits(result):
    if not hasattr(result, "variance"):
        return np.asarray(result).tobytes()
    parts = (result.mean, result.variance)
    return b"".join(bits(part[name]) for name in sorted(result.mean) for part in parts)


def hashes():
    for sampler, calls in CALLS.items():
        for number, call in enumerate(calls):
            digest = hashlib.sha256(b"".join(bits(call(seed=seed)) for seed in SEEDS))
            yield f"{sampler}, call {number}: {digest.hexdigest()[:16]}"


if __name__ == "__main__":
    print(platform.machine(), *hashes(), sep="\n")
