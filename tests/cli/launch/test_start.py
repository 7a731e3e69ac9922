"""What `rrgmatch run` adds to Snakemake's arguments, and what our executor makes of them."""

import os
import signal
import sys

import pytest
from rrgmatch.cli.launch.command import executor_arguments
from rrgmatch.cli.launch.start import parse_quietly, prepare
from snakemake_interface_executor_plugins.registry import ExecutorPluginRegistry


@pytest.fixture
def prepared(tmp_path, monkeypatch):
    """Parses the arguments as completed, for a command given in tmp_path."""
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "Snakefile").touch()
    monkeypatch.chdir(tmp_path / "out")
    monkeypatch.setattr(os, "environ", os.environ.copy())
    monkeypatch.setattr(signal, "signal", lambda *_: None)

    def parse(*arguments):
        monkeypatch.setattr(sys, "argv", ["snakemake", *arguments])
        prepare(tmp_path, [], "relay")
        return parse_quietly()

    return parse


@pytest.mark.parametrize(
    ("flag", "own_profile", "chosen"),
    [("slurm", False, "slurm"), ("slurm", True, "slurm"), ("", True, "rrgmatch-slurm")],
)
def test_only_the_flag_chooses_the_stock_plugin(prepared, tmp_path, flag, own_profile, chosen):
    (tmp_path / "config.yaml").write_text("executor: slurm\njobs: 200\n")
    parsed = prepared(*executor_arguments(flag, str(tmp_path) if own_profile else None))
    assert (parsed.executor, parsed.jobs) == (chosen, 200)


def test_files_to_read_are_found_where_the_command_was_given(prepared, tmp_path):
    (tmp_path / "parts.yaml").touch()
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "config.yaml").write_text("slurm-partition-config: parts.yaml\n")
    parsed = prepared("--workflow-profile=mine", "--jobscript=only-in-out.sh")
    assert str(parsed.slurm_partition_config) == str(tmp_path / "parts.yaml")
    assert str(parsed.jobscript) == "only-in-out.sh"


def test_our_settings_take_snakemakes_flags_and_never_another_programs(prepared, monkeypatch):
    plugin = ExecutorPluginRegistry().get_plugin("rrgmatch-slurm")
    monkeypatch.setattr(sys, "argv", ["another-program", "--its-own-flag", "--slurm-qos=its"])
    settings = plugin.settings_cls(patience=5)
    assert (settings.patience, settings.qos) == (5, None)

    settings = plugin.get_settings(prepared("--slurm-qos=gold", "--rrgmatch-slurm-idle-hours=0.5"))
    assert (settings.idle_hours, settings.qos) == (0.5, "gold")
