"""The theory's values from an output folder's earlier runs, so that each is computed once."""

import json
from collections.abc import Iterable
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from rrgmatch.analysis.exact import Formulas, exact_values
from rrgmatch.analysis.keys import Key, Values
from rrgmatch.model.value import Value
from rrgmatch.study.digests import code_digest, digest, source_files
from rrgmatch.study.shards.atomic import write_atomically

_CODE = ("model", "theory", "methods", "analysis", "paper")


def remembered_values(
    out: Path, keys: Iterable[Key], formulas: Formulas, processes: int = 1
) -> Values:
    """Return `exact_values`, computing only those that today's code has not stored in `out`.

    The file's first line is a hash of the rest together with the code. So a damaged file is not
    used, and neither is that of another version.
    """
    path = out / ".jobs" / "theory.txt"
    stored: dict[str, tuple[float, float, float, str]] = {}
    code = code_digest(source_files(*_CODE) - source_files("paper/figures"))
    code += f" {version('numpy')} {version('scipy')}"
    with suppress(OSError, ValueError):
        check, text = path.read_text(encoding="utf-8").split("\n", 1)
        stored = json.loads(text) if check == digest((code + text).encode()) else {}
    names = {key: json.dumps(key.columns()) for key in keys}
    if new := [key for key, name in names.items() if name not in stored]:
        for key, found in exact_values(new, formulas, processes).items():
            stored[names[key]] = (found.value, found.statistical, found.fit_range, found.note)
        text = json.dumps(stored)
        write_atomically(path, f"{digest((code + text).encode())}\n{text}")
    return Values({key: Value(*stored[name]) for key, name in names.items()})
