"""Storing, refusing and merging shards."""

import json
import math
import resource
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from rrgmatch.model import streams
from rrgmatch.model.point import Point
from rrgmatch.sampling.cost import CostSampler
from rrgmatch.sampling.sampler import Request
from rrgmatch.study.estimates import gather
from rrgmatch.study.parts import PARTS
from rrgmatch.study.plan.grid import plan_shards
from rrgmatch.study.plan.tasks import Shard
from rrgmatch.study.shards.compute import compute_shards
from rrgmatch.study.shards.files import BadShardError, Inventory, read_shard, stray_files
from tiny_study import numbers, shard_files, tiny_config

FORMAT_1 = Path(__file__).parent / "format-1"


def sample_cost(samples, replica=0, law="exponential"):
    return CostSampler().run(Request(Point.of("mp", law, 3, 16), "multilevel", samples), 1, replica)


@pytest.fixture(scope="module")
def computed(tmp_path_factory):
    out = tmp_path_factory.mktemp("computed")
    compute_shards(out, plan_shards(tiny_config()))
    gather(out, tiny_config(), "test")
    return out


@pytest.fixture
def out(computed, tmp_path):
    shutil.copytree(computed / "shards", tmp_path / "shards")
    return tmp_path


def test_a_row_is_the_mean_of_the_librarys_replicas(computed):
    row = numbers(computed)[0]
    a, b = (sample_cost(200, replica=k).estimate("cost") for k in (0, 1))
    assert (row["problem"], row["n"], row["samples"], row["seeds"]) == ("mp", "16", "400", "2")
    assert float(row["value"]) == pytest.approx((a.value + b.value) / 2, rel=1e-14)
    assert float(row["error"]) == pytest.approx(math.hypot(a.error, b.error) / 2, rel=1e-14)


def test_order_and_threads_change_no_number(computed, tmp_path):
    compute_shards(tmp_path, reversed(plan_shards(tiny_config())), threads=3)
    gather(tmp_path, tiny_config(), "test")
    assert numbers(tmp_path) == numbers(computed)
    assert numbers(tmp_path, "fields.csv") == numbers(computed, "fields.csv") != []


def test_no_two_shards_share_a_stream(computed):
    """The tiny study has mp at z = 3, N = 64 in two parts, with the same samples."""
    results = Inventory(computed, plan_shards(tiny_config())).results.values()
    means = [repr(result.tally.mean) for result in results]
    assert len(set(means)) == len(means) > 20


def test_a_shard_planned_twice_counts_once(computed):
    shards = plan_shards(tiny_config())
    assert list(Inventory(computed, [*shards, shards[0]]).results) == shards


def test_a_tally_refuses_another_points(computed):
    shards = plan_shards(tiny_config())
    first, again, other = (read_shard(computed / "shards", shard).tally for shard in shards[:3])
    assert (first + again + sample_cost(50)).samples == 450
    for stranger in (other, sample_cost(50, law="uniform")):
        with pytest.raises(ValueError, match="of mp-exponential-z3-n16 and mp-"):
            first + again + stranger


def test_shards_of_other_studies_and_copies_are_left_alone(computed, out):
    other = tiny_config(seed=2, finite_size={"seeds": 3})
    compute_shards(out, [*plan_shards(other)[:3], plan_shards(other)[0].task.shard(1, 2)])
    first = out / "shards" / plan_shards(tiny_config())[0].path
    copy = Path(shutil.copy(first, first.with_stem(first.stem + " (copy)")))
    gather(out, tiny_config(), "test")
    assert numbers(out) == numbers(computed)
    assert stray_files(out) == [copy]


def test_older_shards_count_and_merge_with_new_ones(computed, out, monkeypatch):
    old = streams.STREAM_VERSIONS["cost"]
    monkeypatch.setitem(streams.STREAM_VERSIONS, "cost", old + 2)
    before = shard_files(out)
    compute_shards(out, plan_shards(tiny_config()))
    gather(out, tiny_config(), "test")
    assert (shard_files(out), numbers(out)) == (before, numbers(computed))

    # One more seed is one more shard. A replica stored under two versions is two samples.
    more = tiny_config(finite_size={"seeds": 3})
    first = plan_shards(more)[0]
    compute_shards(out, plan_shards(more))
    assert len(shard_files(out)) - len(before) == 10
    compute_shards(out, [first], this_version=True)
    gather(out, more, "test")
    stored = (out / "shards" / first.path).parent.iterdir()
    means = {json.loads(path.read_text())["quantities"]["cost"]["mean"] for path in stored}
    row = numbers(out)[0]
    assert (len(means), row["seeds"], row["samples"]) == (4, "4", "800")
    assert float(row["value"]) == pytest.approx(sum(means) / 4, rel=1e-14)


def test_shards_of_a_wrong_version_are_computed_anew(out, monkeypatch):
    wrong = streams.STREAM_VERSIONS["cycle"]
    monkeypatch.setitem(streams.STREAM_VERSIONS, "cycle", wrong + 1)
    monkeypatch.setattr(streams, "WRONG_VERSIONS", {("cycle", wrong)})
    [missing] = Inventory(out, plan_shards(tiny_config())).missing
    assert missing.task.part.name == "cycles"
    compute_shards(out, [missing])
    assert list(Inventory(out, [missing]).results) == [missing]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text, sibling: text[:100], "truncated"),
        (lambda text, sibling: "", "truncated"),
        (lambda text, sibling: '{"a": 1}', "not a shard"),
        (lambda text, sibling: sibling, "foreign"),
        (lambda text, sibling: text.replace('"mean": 0.', '"mean": 1.'), "damaged"),
        (lambda text, sibling: text.replace('"format": 1', '"format": 2'), "format 2"),
    ],
)
def test_a_bad_shard_is_named_and_never_merged(out, spoil, cause):
    victim, sibling = (out / "shards" / shard.path for shard in plan_shards(tiny_config())[:2])
    victim.write_text(spoil(victim.read_text(), sibling.read_text()))
    before = shard_files(out)
    compute_shards(out, plan_shards(tiny_config()))
    with pytest.raises(BadShardError, match=cause) as error:
        gather(out, tiny_config(), "test")
    assert str(victim) in str(error.value)
    assert shard_files(out) == before
    assert not (out / "tables").exists()


def test_a_missing_shard_is_not_passed_over(out):
    (out / "shards" / plan_shards(tiny_config())[3].path).unlink()
    with pytest.raises(ValueError, match="1 shards are missing"):
        gather(out, tiny_config(), "test")


def test_a_failed_write_leaves_no_file(tmp_path):
    shard = plan_shards(tiny_config())[0]
    done = subprocess.run(
        [sys.executable, "-B", "-m", "rrgmatch.study.shards.compute", tmp_path, "1", shard.path],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert done.stderr == f"cannot write {tmp_path / 'shards' / shard.path}: File too large\n"
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


def test_format_1_shards_still_open():
    """These files are never to be made again: they stand for the shards on users' disks."""
    paths = sorted(FORMAT_1.rglob("*.json"))
    shards = [Shard.from_path(path.relative_to(FORMAT_1).as_posix()) for path in paths]
    assert {shard.task.part for shard in shards} == set(list(PARTS.values())[:6])
    [cost] = (read_shard(FORMAT_1, s).tally for s in shards if s.task.part.name == "finite_size")
    assert (cost.samples, str(cost.estimate("cost"))) == (200, "0.861(7)")
    for path, shard in zip(paths, shards, strict=True):
        tally = read_shard(FORMAT_1, shard).tally
        stored = json.loads(path.read_text())["quantities"]
        assert {name: mean.tolist() for name, mean in tally.mean.items()} == {
            name: quantity["mean"] for name, quantity in stored.items()
        }


def test_a_study_counts_the_format_1_shards(tmp_path):
    shutil.copytree(FORMAT_1, tmp_path / "shards")
    inventory = Inventory(tmp_path, plan_shards(tiny_config()))
    assert len(inventory.results) == len(list(FORMAT_1.rglob("*.json")))
