"""YAML's anchors and merges, and lists that are typed with commas."""

import pytest
import yaml
from rrgmatch.cli.main import main
from rrgmatch.study.config.files import parse_yaml
from rrgmatch.study.config.resolve import parse_assignment, resolve_config

MERGED = """\
finite_size: &base
  problems: [ap]
  z: [3]
large_z:
  <<: *base
  sizes: [64, 128]
"""


def sizes(text):
    return resolve_config(parse_assignment(f"large_z.sizes={text}"))["large_z"]["sizes"]


def test_a_file_with_a_merge_gives_a_plan(tmp_path, capsys):
    (file := tmp_path / "study.yaml").write_text(MERGED)
    assert main(["plan", "--config-file", str(file), "--out", str(tmp_path)]) == 0
    [row] = (line for line in capsys.readouterr().out.splitlines() if line.startswith("large_z"))
    assert row.split()[1] == "2"


def test_merges_mean_what_they_mean_in_yaml():
    text = "a: &a {x: p, y: q}\nb: &b {<<: *a, y: r, w: s}\nc: {x: t, <<: [*b, *a, {v: u}]}"
    assert parse_yaml(text, "text") == yaml.safe_load(text)
    with pytest.raises(ValueError, match="line 2: `<<` takes sections"):
        parse_yaml("a: &a p\nb: {<<: *a}", "text")


@pytest.mark.parametrize(
    "text", ["128,256,384,512,768", "64,128,256", "128,256", "512,256,128", "16,24,", "96, 128"]
)
def test_commas_part_a_list(text):
    assert sizes(text) == [int(word) for word in text.split(",") if word]


@pytest.mark.parametrize("text", ["16,384", "262,144", "4,194,304", "100,000,000", "128.256"])
def test_what_may_be_one_number_is_refused(text):
    with pytest.raises(ValueError, match=r"ambiguous.*lists like"):
        sizes(text)


def test_a_list_may_hold_another():
    assert sizes("[&small [16, 20..22], 64, *small]") == [16, 20, 21, 22, 64]


@pytest.mark.parametrize("form", ["{}", "[{}]", "\n- {}"])
def test_a_law_of_degrees_needs_no_quotes(form):
    text = "large_z:\n  z: " + form.replace("\n", "\n  ").format("degrees(1: 0.25, 3: 0.75)")
    config = resolve_config(parse_yaml(text, "text"))
    assert config["large_z"]["z"] == ["degrees(1:0.25,3:0.75)"]
