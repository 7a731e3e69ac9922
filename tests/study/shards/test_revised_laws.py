"""Stored results of a law that an earlier version drew wrongly."""

import json

from rrgmatch.analysis.results import Results
from rrgmatch.model.tally import Tally
from rrgmatch.study.estimates import write_estimates
from rrgmatch.study.plan.tasks import Shard
from rrgmatch.study.shards.files import Inventory, Result, stray_files, write_shard
from tiny_study import tiny_config


def store(out, shard):
    write_shard(out / "shards", shard, Result(Tally.of(100, cost=(1.0, 0.01)), 1.0))


def test_only_the_wrong_shards_are_computed_again(tmp_path):
    paths = (
        f"finite_size/mp-{x}(4)-z3-n16-plain100/v3-seed1-0.json" for x in ("yulesimon", "poisson")
    )
    wrong, right = map(Shard.from_path, paths)
    store(tmp_path, wrong)
    store(tmp_path, right)
    planned = [shard.task.shard(1, 0) for shard in (wrong, right)]
    inventory = Inventory(tmp_path, planned)
    assert (inventory.missing, list(inventory.results)) == (planned[:1], [right])

    store(tmp_path, planned[0])
    inventory = Inventory(tmp_path, planned)
    assert list(inventory.results) == [planned[0], right] and not stray_files(tmp_path)
    write_estimates(tmp_path, tiny_config(), inventory, "test")
    assert not Results(tmp_path).warning

    description = json.loads((tmp_path / "study.json").read_text())
    del description["law_revisions"]  # as an earlier version wrote it
    (tmp_path / "study.json").write_text(json.dumps(description))
    assert "drawn yulesimon(4) wrongly" in Results(tmp_path).warning
