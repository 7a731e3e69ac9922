"""Independent studies as one."""

import json
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from rrgmatch.analysis.keys import SETTING_COLUMNS
from rrgmatch.analysis.results import Results
from rrgmatch.model.laws import get_law

_POINT = ["part", "quantity", "problem", "law", "z", "n", "length", *SETTING_COLUMNS]
_COUNTS = ["samples", "seeds", "planned_seeds", "cpu_seconds"]


def write_pooled(studies: Sequence[Results], out: Path) -> None:
    """Write the studies' estimates as one study's, with their finite-size costs averaged.

    Any other estimate comes from the first study that has it, and the fit's settings from the last.
    """
    if len({study.config["seed"] for study in studies}) < len(studies):
        raise ValueError("two studies have the same master seed, so they are not independent")
    for study in studies:
        if study.warning:
            raise ValueError(f"the study in {study.out} is partial or stale. {study.warning}")
    every = pd.concat(study.table("estimates") for study in studies)
    is_cost = every["part"] == "finite_size"
    others = every[~is_cost].drop_duplicates(every.columns.intersection([*_POINT, "argument"]))
    (out / "tables").mkdir(parents=True, exist_ok=True)
    estimates = pd.concat([_weighted_means(every[is_cost]), others])
    estimates.to_csv(out / "tables" / "estimates.csv", index=False)
    laws = list(dict.fromkeys(law for study in studies for law in study.config["law"]))
    config = studies[0].config | {"law": laws, "fit": studies[-1].config["fit"]}
    revisions = {law: get_law(law).revision for law in laws}
    description = json.dumps(
        studies[0].description | {"config": config, "law_revisions": revisions}
    )
    (out / "study.json").write_text(description, encoding="utf-8")


def _weighted_means(estimates: pd.DataFrame) -> pd.DataFrame:
    """Weight by 1/error²: in a long run the errors are too well known for that to add a bias."""
    estimates = estimates[estimates["error"] > 0]
    weight = estimates["error"] ** -2.0
    terms = estimates.assign(weight=weight, weighted=weight * estimates["value"])
    by_point = terms.groupby(_POINT, as_index=False, dropna=False)
    sums = by_point[["weight", "weighted", *_COUNTS]].sum()
    means = sums.assign(value=sums["weighted"] / sums["weight"], error=sums["weight"] ** -0.5)
    return means.drop(columns=["weight", "weighted"]).assign(method="pooled")
