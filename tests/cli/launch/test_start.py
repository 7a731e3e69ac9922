"""What `rrgmatch run` adds to Snakemake's arguments, and what our executor makes of them."""

import os
import sys

import pytest
from rrgmatch.cli.launch.start import PARTITIONS_VARIABLE, parse, snakemake_arguments
from rrgmatch.cli.main import build_parser
from rrgmatch.study.shards.schedule import Schedule
from snakemake_interface_executor_plugins.registry import ExecutorPluginRegistry
from tiny_study import tiny_config


@pytest.fixture
def prepared(tmp_path, monkeypatch):
    """Returns what Snakemake gets from the arguments of a `rrgmatch run` given in tmp_path."""

    def prepare(*arguments):
        options, options.forwarded = build_parser(["run"]).parse_known_args(["run", *arguments])
        monkeypatch.chdir(tmp_path)
        words = snakemake_arguments(options, Schedule(tiny_config(out="out")))
        monkeypatch.chdir("out")
        return parse(words, options, tmp_path)[1]

    return prepare


@pytest.mark.parametrize(
    ("flag", "own_profile", "chosen"),
    [("slurm", False, "slurm"), ("slurm", True, "slurm"), ("", True, "rrgmatch-slurm")],
)
def test_only_the_flag_chooses_the_stock_plugin(prepared, tmp_path, flag, own_profile, chosen):
    (tmp_path / "config.yaml").write_text("executor: slurm\njobs: 200\n")
    parsed = prepared(f"--executor={flag}", *["--profile=."] * own_profile)
    assert (parsed.executor, parsed.jobs) == (chosen, 200)


def test_files_to_read_are_found_where_the_command_was_given(prepared, tmp_path, monkeypatch):
    monkeypatch.setenv(PARTITIONS_VARIABLE, "parts.yaml")
    (tmp_path / "parts.yaml").touch()
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "config.yaml").write_text("slurm-partition-config: parts.yaml\n")
    parsed = prepared("--workflow-profile=mine", "--jobscript=only-in-out.sh")
    assert str(parsed.slurm_partition_config) == str(tmp_path / "parts.yaml")
    assert str(parsed.jobscript) == "only-in-out.sh"
    assert os.environ[PARTITIONS_VARIABLE] == str(tmp_path / "parts.yaml")


def test_the_account_is_added_to_a_profiles_default_resources(prepared, tmp_path):
    (tmp_path / "config.yaml").write_text("default-resources: {qos: gold, slurm_account: old}\n")
    resources = prepared("--profile=.", "--account=new").default_resources.args
    assert {"qos=gold", "slurm_account='new'"} <= set(resources)


def test_our_settings_take_snakemakes_flags_and_never_another_programs(prepared, monkeypatch):
    plugin = ExecutorPluginRegistry().get_plugin("rrgmatch-slurm")
    monkeypatch.setattr(sys, "argv", ["another-program", "--its-own-flag", "--slurm-qos=its"])
    settings = plugin.settings_cls(patience=5)
    assert (settings.patience, settings.qos) == (5, None)

    settings = plugin.get_settings(prepared("--slurm-qos=gold", "--rrgmatch-slurm-idle-hours=0.5"))
    assert (settings.idle_hours, settings.qos) == (0.5, "gold")
