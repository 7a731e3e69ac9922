"""The workflow's way in: python -m rrgmatch.study.outputs STEP OUT."""

import argparse
from pathlib import Path

from rrgmatch.study.outputs import draw, report, tabulate

STEPS = {"tabulate": tabulate, "draw": draw, "report": report}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Redo one step of a study's outputs.")
    parser.add_argument("step", choices=STEPS)
    parser.add_argument("out", type=Path, help="the study's output folder")
    arguments = parser.parse_args()
    STEPS[arguments.step](arguments.out)
