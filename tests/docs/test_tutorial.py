"""A tutorial runs, prints what its page shows, and says nothing that its numbers deny."""

import math
import re
from pathlib import Path

import matplotlib.pyplot as plt
import rrgmatch as rm

EXAMPLES = Path(__file__).parents[2] / "examples"


def numbers(text):
    """Read each word, such as 16, 2.41(3) or 1.0(1)(2), as a value and a total error."""
    for word in text.split():
        value, *errors = re.findall(r"[-\d.]+", word)
        yield float(value), math.hypot(*map(int, errors)) / 10 ** len(value.partition(".")[2])


def run(page, tmp_path, monkeypatch, capsys):
    """Run a page's blocks, check what they print, and return the names that they set."""
    text = (EXAMPLES / f"{page}.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    plt.switch_backend("agg")
    blocks = re.findall(r"```python\n(.*?)```(?:\s*```text\n(.*?)```)?", text, re.DOTALL)
    names = {}
    for code, shown in blocks:
        exec(code, names)
        printed = capsys.readouterr().out
        # Another scipy may give other random weights, so the numbers match within their errors.
        for (new, error), (old, old_error) in zip(numbers(printed), numbers(shown), strict=True):
            assert abs(new - old) <= 4 * math.hypot(error, old_error), printed
            assert old_error / 5 <= error <= old_error * 5, printed
    plt.close(names["figure"])
    assert (tmp_path / f"{page}.png").read_bytes().startswith(b"\x89PNG")
    return names


def test_sparse_graphs(tmp_path, monkeypatch, capsys):
    names = run("sparse-graphs", tmp_path, monkeypatch, capsys)
    lattice, regular = names["values"][-1], names["limits"][-1]
    erdos_renyi = rm.cavity_cost("mp", "gnp(4)", penalty=names["penalties"][-1]).value
    assert 10 * abs(lattice - regular) < erdos_renyi - regular


def test_gamma_weights(tmp_path, monkeypatch, capsys):
    names = run("gamma-weights", tmp_path, monkeypatch, capsys)
    assert abs(names["fit"][1].value - names["a"].value) < 3 * names["fit"][1].error
    assignment = rm.expansion("ap", names["z"], law=names["law"])
    assert assignment[1].value < assignment[1.5].value == 0 < names["a"].value
