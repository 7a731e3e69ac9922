"""Storing, refusing and merging shards."""

import json
import math
import resource
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from rrgmatch.cli.main import main
from rrgmatch.model import streams
from rrgmatch.sampling.cost import sample_cost
from rrgmatch.study.estimates.gather import gather
from rrgmatch.study.estimates.merge import merge_shards
from rrgmatch.study.plan.grid import plan_shards
from rrgmatch.study.plan.tasks import PARTS, Shard
from rrgmatch.study.shards.compute import compute_shards
from rrgmatch.study.shards.files import BadShardError, read_shard
from rrgmatch.study.shards.inventory import stray_files, take_inventory
from rrgmatch.study.shards.records import record_path, record_text
from tiny_study import numbers, shard_files, tiny_config

FORMAT_1 = Path(__file__).parent / "format-1"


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
    a, b = (sample_cost("mp", 3, 16, 200, replica=k).estimate("cost") for k in (0, 1))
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
    results = take_inventory(computed, plan_shards(tiny_config())).results.values()
    means = [repr(result.tally.mean) for result in results]
    assert len(set(means)) == len(means) > 20


def test_a_shard_planned_twice_is_refused(computed):
    shards = plan_shards(tiny_config())
    with pytest.raises(ValueError, match="count twice"):
        merge_shards([*shards, shards[0]], take_inventory(computed, shards).results)


def test_shards_of_other_studies_and_copies_are_left_alone(computed, out):
    other = tiny_config(seed=2, finite_size={"seeds": 3})
    compute_shards(out, [*plan_shards(other)[:3], plan_shards(other)[0].task.shard(1, 2)])
    first = out / "shards" / plan_shards(tiny_config())[0].path
    copy = Path(shutil.copy(first, first.with_stem(first.stem + " (copy)")))
    gather(out, tiny_config(), "test")
    assert numbers(out) == numbers(computed)
    assert stray_files(out) == [copy]


def test_a_new_stream_version_renames_only_its_own_shards(out, monkeypatch):
    monkeypatch.setitem(streams.STREAM_VERSIONS, "cycle", streams.STREAM_VERSIONS["cycle"] + 1)
    inventory = take_inventory(out, plan_shards(tiny_config()))
    assert [shard.task.part for shard in inventory.missing] == ["cycles"]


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


def test_an_older_samplers_shards_are_still_tabulated(computed, out, monkeypatch, capsys):
    record_path(out, 1).parent.mkdir(parents=True)
    record_path(out, 1).write_text(record_text(tiny_config()))
    monkeypatch.setitem(streams.STREAM_VERSIONS, "cost", streams.STREAM_VERSIONS["cost"] + 2)
    assert main(["tabulate", "--out", str(out)]) == 0
    assert "older samplers" in capsys.readouterr().out
    assert numbers(out / "partial") == numbers(computed)


def test_format_1_shards_still_open():
    """These files are never to be made again: they stand for the shards on users' disks."""
    paths = sorted(FORMAT_1.rglob("*.json"))
    shards = [Shard.from_path(path.relative_to(FORMAT_1).as_posix()) for path in paths]
    assert {shard.task.part for shard in shards} == set(PARTS)
    [cost] = (read_shard(FORMAT_1, s).tally for s in shards if s.task.part == "finite_size")
    assert (cost.samples, str(cost.estimate("cost"))) == (200, "0.861(7)")
    for path, shard in zip(paths, shards, strict=True):
        tally = read_shard(FORMAT_1, shard).tally
        stored = json.loads(path.read_text())["quantities"]
        assert {name: mean.tolist() for name, mean in tally.mean.items()} == {
            name: quantity["mean"] for name, quantity in stored.items()
        }
