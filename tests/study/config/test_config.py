"""Config files as people write them, and the mistakes they make."""

import pytest
from rrgmatch.cli.main import main
from rrgmatch.study.config.files import read_settings
from rrgmatch.study.config.resolve import parse_assignment, resolve_config
from rrgmatch.study.plan.tasks import Shard
from tiny_study import plan_tasks

CLEAN = """\
# étude
law: [uniform]
finite_size:
  problems: [mp]
  z: [3]
  sizes: [16, 24, 32, 64, 1000]
  samples: 1000000
swaps: false
"""


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "study.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return resolve_config(read_settings(path))

    return load


def test_the_clean_file_is_read_as_written(load):
    config = load(CLEAN)
    assert config["law"] == ["uniform"]
    assert config["swaps"] is False
    assert config["finite_size"]["sizes"] == [16, 24, 32, 64, 1000]
    assert config["finite_size"]["samples"] == 10**6


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_and_line_ends(load, encoding, newline):
    assert load(CLEAN.replace("\n", newline).encode(encoding)) == load(CLEAN)


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        *(("1000000", n) for n in ("1e6", "1E+06", "1.0e6", "1_000_000", "'1e6'", "[1e6]")),
        ("[mp]", "MP"),
        ("[mp]", "[mp, Mp]"),
        ("[3]", "3"),
        ("[3]", "3..3"),
        ("[uniform]", "Uniform"),
        ("[16, 24, 32, 64, 1000]", "16, 24, 32, 64, 1e3"),
        ("[16,", "[016,"),
        ("false", "Off"),
        ("finite_size", "Finite_Size"),
        ("  ", "\N{NO-BREAK SPACE}" * 2),
    ],
)
def test_spellings(load, clean, typed):
    assert load(CLEAN.replace(clean, typed)) == load(CLEAN)


def test_a_key_replaces_the_presets_value_whole_and_leaves_the_others(load):
    preset = resolve_config({"preset": "paper"})
    config = load("preset: paper\nfinite_size: {z: 5}\ncycles: {lengths: {default: 4}}\nswaps: yes")
    assert config["finite_size"] == preset["finite_size"] | {"z": [5]}
    assert config["cycles"]["lengths"] == {"default": [4]}
    assert config["swaps"] == preset["swaps"]


def test_a_dotted_key_in_a_file_sets_one_key_of_a_section(load):
    config = load("finite_size: {z: 5}\nfinite_size.seeds: 8")
    assert config == resolve_config({"finite_size": {"z": 5, "seeds": 8}})


@pytest.mark.parametrize(
    "laws",
    [
        "[beta(2, 1), Uniform, 'beta(a=2.0, b=1)']",
        "beta(2,1), uniform(0, 1)",
        "\n  - beta(2, b=1, scale=1)\n  - uniform",
    ],
)
def test_every_spelling_of_a_law_gives_the_same_shards(load, laws):
    samples = "\n    beta(2.0, 1): 70\n    default: 90"
    config = load(CLEAN.replace("[uniform]", laws).replace("1000000", samples))
    assert config["law"] == ["beta(2,1)", "uniform"]
    assert resolve_config(config) == config
    shards = [task.shard(1, 0) for task in plan_tasks(config)]
    assert shards[0].path.startswith("finite_size/mp-beta(2,1)-z3-n16-multilevel70/")
    assert [Shard.from_path(shard.path) for shard in shards] == shards


def test_later_layers_win():
    layers = ({"seed": 2, "fit": {"order": 3}}, parse_assignment("fit.min_size=32"), {"seed": 0})
    config = resolve_config(*layers)
    assert (config["seed"], config["fit"]) == (0, {"min_size": 32, "order": 3})


@pytest.mark.parametrize("preset", ["quick", "standard", "upsilon", "constant", "paper"])
def test_resolving_twice_changes_nothing(preset):
    config = resolve_config({"preset": preset})
    assert resolve_config(config) == config


def test_effort_by_problem_and_size(load):
    text = "{default: 70, FMP: {n <= 32: 500, default: 6.4e4/N}, n=1e3: 8e6/n^1.5}"
    config = load(CLEAN.replace("[mp]", "[mp, fmp]").replace("1000000", text))
    efforts = [task.effort for task in plan_tasks(config) if task.part.name == "finite_size"]
    assert efforts == [70, 70, 70, 70, 253, 500, 500, 500, 1000, 64]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("finite_sise: {z: 3}", ["finite_sise", "did you mean 'finite_size'"]),
        ("finite_size: {sample: 3}", ["finite_size.sample", "did you mean 'samples'"]),
        ("seeds: 4", ["seeds", "finite_size.seeds"]),
        ("preset: papers", ["preset", "did you mean 'paper'"]),
        ("law: unifrom", ["law", "did you mean 'uniform'"]),
        ("law: pareto(1.5)", ["law", "infinite variance"]),
        ("law: __import__('os').getcwd()", ["law"]),
        ("law: gamma(2", ["law", "gamma(2"]),
        ("cycles: {problems: gap}", ["cycles.problems", "'gap'"]),
        ("finite_size: {z: 3, sizes: [16, 32, 33, 64]}", ["finite_size.", "33", "even"]),
        ("finite_size: {z: 4, sizes: [16, 32, 33, 64]}", ["finite_size.sizes", "odd"]),
        ("finite_size: {z: 16, sizes: [16, 32, 48, 64]}", ["finite_size.", "z = 16"]),
        ("finite_size: {z: 2}", ["finite_size.z", "minimum of 3"]),
        ("finite_size: {z: 3.5}", ["finite_size.z", "integer"]),
        ("finite_size: {sizes: [16, 32, 64]}", ["finite_size.sizes", "needs 5 sizes"]),
        ("fit: {min_size: 1e5}", ["fit.min_size", "there are 0"]),
        ("swaps: {sizes: 64}", ["swaps.sizes", "at least"]),
        ("large_z: {sizes: 1e12}", ["large_z.sizes", "at most"]),
        ("population: {size: 1e12}", ["population.size", "at most"]),
        ("population: {sweeps: 3}", ["population.sweeps", "at least"]),
        ("cycles: {lengths: 1000}", ["cycles.lengths", "at most"]),
        ("finite_size: {seeds: 1e5}", ["finite_size.seeds", "at most 200,000 shards"]),
        ("finite_size: {cpu_hours: 1, seeds: 2}", ["finite_size.cpu_hours", "replaces seeds"]),
        ("finite_size: {cpu_hours: 1, target_error: 1}", ["target_error", "only one"]),
        ("finite_size: {cpu_hours: 0}", ["finite_size.cpu_hours", "more than 0"]),
        ("finite_size: {cpu_hours: 2 h}", ["finite_size.cpu_hours", "not a number"]),
        ("finite_size: {cpu_hours: {n=64: 1}}", ["finite_size.cpu_hours", "cannot depend on n"]),
        ("finite_size: {target_error: -1e-3}", ["finite_size.target_error", "minimum of 0"]),
        ("finite_size: {target_error: 1e-9}", ["finite_size.target_error", "200,000 shards"]),
        ("large_z: {z: 3..1e9}", ["large_z.z", "range"]),
        ("large_z:\n  samples: 1,000", ["large_z.samples", "ambiguous"]),
        ("large_z:\n  samples: 1.000", ["large_z.samples", "ambiguous"]),
        ("large_z:\n  sizes: 4,096", ["large_z.sizes", "ambiguous"]),
        ("large_z: {sizes: [4,096]}", ["large_z.sizes"]),
        ("large_z: {samples: {mp: 100}}", ["large_z.samples", "lmp", "default"]),
        ("large_z: {samples: {lpm: 100}}", ["large_z.samples", "'lpm' is not a condition"]),
        ("large_z: {z: {n=64: 3}}", ["large_z.z", "cannot depend on n"]),
        ("large_z: {samples: 1e6/z}", ["large_z.samples", "1e6/n"]),
        ("swaps:", ["swaps", "no value"]),
        ("fit: false", ["fit", "min_size"]),
        ("seed: 1\nseed: 2", ["line 2", "'seed' appears twice"]),
        ("fit:\n\torder: 2", ["line 2", "tabs"]),
        ("seed:1", ["space after each colon"]),
        ("seed: &a [*a]", ["line 1"]),
        ("\x00\x01\x02\x03\x04", ["not YAML"]),
    ],
)
def test_a_mistake_stops_the_run_in_one_line(tmp_path, capsys, text, words):
    (tmp_path / "study.yaml").write_text(text)
    out = tmp_path / "out"
    assert (
        main(["run", "--config-file", str(tmp_path / "study.yaml"), "--out", str(out), "-n"]) == 2
    )
    [line] = capsys.readouterr().err.splitlines()
    assert [word for word in words if word not in line] == []
    assert not out.exists()
