"""Points, shards, jobs and their requests."""

import subprocess
import sys
from collections import Counter

import pytest
from rrgmatch.cli.main import main
from rrgmatch.study.config.resolve import resolve_config
from rrgmatch.study.config.schema import config_schema
from rrgmatch.study.parts import PARTS
from rrgmatch.study.plan.grid import plan_shards
from rrgmatch.study.plan.jobs import MEMORY_MARGIN, Job, pack_jobs
from rrgmatch.study.plan.tasks import Shard
from tiny_study import plan_tasks, tiny_config


def planned(folder):
    return Shard.from_path(f"{folder}/v1-seed1-0.json").task.shard(1, 0)


def test_each_part_has_its_own_stream_and_its_section_of_the_schema():
    schema = config_schema()
    assert len({part.stream for part in PARTS.values()}) == len(PARTS)
    for name, part in PARTS.items():
        section = schema["properties"][name]
        assert {"problems", *part.axes} - {"penalty"} <= set(section["required"])
        assert set(part.axes) <= set(section["properties"])
        assert {part.sampler.effort_key, "seeds"} <= set(section["properties"])


@pytest.mark.parametrize("preset", ["quick", "standard", "paper"])
def test_a_preset_has_every_part_of_the_paper_and_each_shard_in_one_job(preset):
    config = resolve_config({"preset": preset})
    shards = plan_shards(config)
    jobs = pack_jobs(shards, **config["jobs"])
    assert {job.part.name for job in jobs} == set(PARTS) - {"instances"}
    assert Counter(shard for job in jobs for shard in job.shards) == Counter(set(shards))
    assert [Shard.from_path(shard.path) for shard in shards] == shards
    assert len({job.name for job in jobs}) == len(jobs) < 5000
    assert max(job.cpu_seconds for job in jobs) < 2 * 60 * config["jobs"]["minutes"]


def test_the_paper_preset_has_the_papers_sizes_and_populations():
    tasks = plan_tasks(resolve_config({"preset": "paper"}))
    sizes = {part: {task.point.n for task in tasks if task.part.name == part} for part in PARTS}
    assert (sizes["large_z"], sizes["population"], sizes["cycles"]) == ({10**5}, {10**7}, {10**8})


def test_complete_graphs():
    tasks = plan_tasks(tiny_config(complete={"problems": ["ap", "gap"], "sizes": 12}))
    points = [task.point for task in tasks if task.part.name == "complete"]
    assert [(point.problem.name, point.z) for point in points] == [("ap", 6), ("gap", 11)]


def test_jobs_are_filled_to_their_length():
    shards = plan_shards(tiny_config(finite_size={"seeds": 40, "samples": "1e7/n"}))
    shards = [shard for shard in shards if shard.task.part.name == "finite_size"]
    minutes = Job(tuple(shards), 1).cpu_seconds / 60 / 10
    jobs = pack_jobs(shards, minutes, threads=1)
    assert 10 <= len(jobs) <= 12
    assert max(job.cpu_seconds for job in jobs) <= 60 * minutes * (1 + 1e-9)
    assert len(pack_jobs(shards, minutes, threads=2)) in (5, 6)
    assert len(pack_jobs(shards, 0, threads=1)) == len(shards)


def test_a_retry_asks_for_more():
    job = Job((planned("cycles/mp-uniform-z3-n100000000-length5-population1000"),), 1)
    assert job.cpu_seconds / 60 < job.runtime(1) < job.runtime(2) < job.runtime(3)
    assert job.peak_bytes / 1e6 < job.mem_mb(1) < job.mem_mb(2) < job.mem_mb(3)


@pytest.mark.parametrize(
    "task",
    [
        "large_z/lmp-exponential-z3-n16000-multilevel2",
        "population/lmp-exponential-z3-n2000000-population100",
    ],
)
def test_the_memory_model_covers_the_measured_peak(tmp_path, task):
    shard = planned(task)
    script = (
        "import sys; from rrgmatch.study.shards.compute import *\n"
        "peak = lambda: int(Path('/proc/self/status').read_text().split('VmHWM:')[1].split()[0])\n"
        "before = peak(); compute_shards(Path(sys.argv[1]), [Shard.from_path(sys.argv[2])])\n"
        "print(1024 * (peak() - before))"
    )
    output = subprocess.check_output([sys.executable, "-c", script, tmp_path, shard.path])
    assert 0.2 < int(output.split()[-1]) / Job((shard,), 1).peak_bytes < MEMORY_MARGIN


def test_plan_prints_the_budget_and_writes_nothing(tmp_path, capsys):
    assert main(["plan", "--preset", "paper", "--out", str(tmp_path / "out")]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert all(word in lines[2] for word in ("jobs", "CPU hours", "peak memory", "disk"))
    total = next(line for line in lines if line.startswith("total")).split()
    assert total[2] == f"{len(plan_shards(resolve_config({'preset': 'paper'}))):,}"
    assert list(tmp_path.iterdir()) == []
