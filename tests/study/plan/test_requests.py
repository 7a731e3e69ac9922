"""The time that jobs ask of SLURM, and its cap."""

import re

import pytest
from rrgmatch.cli.main import main
from rrgmatch.study.config.files import read_settings
from rrgmatch.study.plan.grid import plan_shards
from rrgmatch.study.plan.jobs import RETRIES, TIME_MARGIN, check_time_limit, pack_jobs
from rrgmatch.study.plan.tasks import Shard
from rrgmatch.study.resources import workflow_root
from tiny_study import TINY, tiny_config

LONG = Shard.from_path("cycles/mp-uniform-z3-n100000000-length5-population1000/v1-seed1-0.json")


@pytest.mark.parametrize("cap", [1, 3, 10])
def test_jobs_are_packed_to_fit_under_the_cap(cap):
    shards = plan_shards(tiny_config(swaps={"seeds": 300, "samples": 10_000}))
    assert max(job.runtime() for job in pack_jobs(shards, 600, 1)) > 10
    jobs = pack_jobs(shards, 600, 1, cap)
    assert sum(len(job.shards) for job in jobs) == len(shards) > 5 * len(jobs)
    assert max(job.runtime(attempt) for job in jobs for attempt in (1, 2, 3)) == cap
    assert all(TIME_MARGIN * job.cpu_seconds < 60 * job.runtime() for job in jobs)


def test_a_shard_that_cannot_fit_is_an_error_and_a_close_one_a_warning():
    minutes = LONG.task.cpu_seconds / 60
    with pytest.raises(ValueError, match=r"cannot finish.*length=5 N=100000000.*the cap allows"):
        check_time_limit([LONG], 1, int(0.9 * minutes), "the cap")
    assert "may run out of time" in check_time_limit([LONG], 2, int(0.9 * minutes), "the cap")
    assert check_time_limit([LONG], 4, int(0.9 * minutes), "the cap") == ""


def test_plan_shows_the_longest_request(tmp_path, capsys):
    def plan(*settings):
        options = ("--config-file", str(TINY), "--out", str(tmp_path))
        assert main(["plan", *options, "--config", "cycles.size=1e9", *settings]) == 0
        text = capsys.readouterr().out
        first, last = re.search(r"longest time request is (\d+) min, and (\d+) min", text).groups()
        return int(first), int(last), "cannot finish" in text

    first, last, refused = plan()
    profile = read_settings(workflow_root() / "workflow/profiles/slurm/config.yaml")
    assert int(profile["retries"]) == RETRIES
    assert (last, refused) == (4 * first, False)
    assert plan(f"jobs.max_minutes={first + 1}") == (first, first + 1, False)
    assert plan("jobs.max_minutes=1") == (1, 1, True)
