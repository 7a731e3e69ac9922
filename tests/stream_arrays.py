"""Every array that the pinned calls return. Run as a script, this saves them in the file named."""

import platform
import sys

import numpy as np
from pin_streams import CALLS, SEEDS
from rrgmatch.model.laws import get_law


def parts(result):
    if not hasattr(result, "variance"):
        return {"edges": result}
    return dict(result.mean) | {
        f"variance of {name}": value for name, value in result.variance.items()
    }


def kind_of_law(call):
    return "built-in" if get_law(call.keywords.get("law", "exponential")).built_in else "scipy"


def arrays():
    return {
        f"{sampler}, call {number}, {kind_of_law(call)} law, seed {seed}, {name}": np.asarray(array)
        for sampler, calls in CALLS.items()
        for number, call in enumerate(calls)
        for seed in SEEDS
        for name, array in parts(call(seed=seed)).items()
    }


if __name__ == "__main__":
    np.savez(sys.argv[1], machine=platform.machine(), **arrays())
