"""A shard's path names its numbers, so a sampler must not change them under one version."""

import json

import pytest
from pin_streams import CALLS, PINS, label, numbers
from rrgmatch.model.streams import STREAM_VERSIONS


@pytest.mark.parametrize("sampler", {**STREAM_VERSIONS, **CALLS})
def test_a_sampler_keeps_its_numbers_until_its_version_rises(sampler):
    pins = json.loads(PINS.read_text())
    assert label(sampler) in pins, "pin the new version: python tests/pin_streams.py"
    # The last bits depend on the order of a sum, and on the system's math library.
    assert numbers(sampler) == pytest.approx(pins[label(sampler)], rel=1e-9, abs=0), (
        f"raise the version of {sampler!r} in model/streams.py"
    )
