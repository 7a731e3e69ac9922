"""The time that a user waits: wall seconds on one core, the least of three tries."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from clock import Row

TRIES = 3
STUDY = (
    "law=gamma(2)",
    "finite_size={problems: [ap, gap], z: 4, cpu_hours: 0.000833}",  # three seconds
    *(f"{part}=false" for part in ("large_z", "complete", "population", "cycles", "swaps")),
)
EXPANSION = """
import sys, time
from rrgmatch import expansion
from rrgmatch.model.laws import get_law

law = get_law(sys.argv[1])
start = time.perf_counter()
expansion("mp", int(sys.argv[2]), law)
print(time.perf_counter() - start)
"""
"""Each try has a Python of its own, since the theory keeps its results. Imports are not timed."""


def _python(*words: str) -> tuple[str, float]:
    """Return what a new Python prints, and how long it takes."""
    core, start = {min(os.sched_getaffinity(0))}, time.perf_counter()
    done = subprocess.run(
        [sys.executable, *words],
        capture_output=True,
        text=True,
        check=True,
        preexec_fn=lambda: os.sched_setaffinity(0, core),
    )
    return done.stdout, time.perf_counter() - start


def _one_try() -> list[tuple[str, float, str, float]]:
    """Return what was timed and its seconds, and then the same of its baseline."""
    unit = ("`snakemake --version`", _python("-m", "snakemake", "--version")[1])
    cases: dict[str, Sequence[str]] = {
        "a study of `ap` and `gap` at z = 4 under `gamma(2)`, with a budget of 3 s": (),
        "the same command again": (),
        "the same with another `fit.order`": ("fit.order=4",),
    }
    with TemporaryDirectory() as folder:
        run = ("-m", "rrgmatch", "run", "--cores=1", "--out", folder, "--config", *STUDY)
        times = [(name, _python(*run, *change)[1], *unit) for name, change in cases.items()]
        if not (Path(folder) / "report.html").exists():
            raise RuntimeError("the study made no report")
        sampling = json.loads((Path(folder) / "study.json").read_bytes())["cpu_seconds"]
    times.insert(1, ("of which the sampling", sampling, *unit))
    for z in "34":
        rough, usual = (
            float(_python("-c", EXPANSION, law, z)[0]) for law in ("gamma(0.5)", "exponential")
        )
        times.append((f"`expansion` of `mp`, z = {z}, `gamma(0.5)`", rough, "exponential", usual))
    return times


def rows() -> list[Row]:
    """Return one row per wait."""
    table: list[Row] = []
    for tries in zip(*(_one_try() for _ in range(TRIES)), strict=True):
        names, own, baselines, theirs = zip(*tries, strict=True)
        wait = {"wait": names[0], "seconds": min(own), "baseline": baselines[0]}
        table.append(wait | {"its seconds": min(theirs), "ratio": min(own) / min(theirs)})
    return table
