"""Reading YAML in any common encoding, with every scalar left as text."""

import json
import re
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import yaml

MAX_FILE_BYTES = 1_000_000

_DEGREES = re.compile(r"degrees *\([^()\n]*", re.IGNORECASE)


class _TextLoader(yaml.BaseLoader):
    """Guesses no types (YAML would read 1e6 as text and 016 as 14), and refuses repeated keys."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        """Read a mapping. Its own keys win over those that `<<: *name` merges into it."""
        mapping = super().construct_mapping(node, deep)
        seen = set()
        for key, _ in node.value:
            if key.value in seen:
                problem = f"the key {key.value!r} appears twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(key.value)
        merged = mapping.pop("<<", [])
        for other in merged if isinstance(merged, list) else [merged]:
            if not isinstance(other, dict):
                problem = "`<<` takes sections, as in `<<: *name` or `<<: [*one, *other]`"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=node.start_mark)
            mapping |= {key: value for key, value in other.items() if key not in mapping}
        return mapping


def parse_yaml(text: str, source: str) -> Any:
    """Return nested dicts, lists and strings. `source` names the text in an error."""
    # YAML would take the `1: ` of `degrees(1: 0.25, 3: 0.75)` for a key.
    text = _DEGREES.sub(lambda found: re.sub(": +", ":", found[0]), text)
    try:
        return yaml.load(text, Loader=_TextLoader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        tab = "; indent with spaces, not tabs" if "'\\t'" in str(error.problem) else ""
        raise ValueError(f"{source}{line}: {error.problem}{tab}") from None
    except (yaml.YAMLError, RecursionError):
        raise ValueError(f"{source} is not YAML text") from None


def read_settings(path: Path) -> dict[str, Any]:
    """Return the settings in a YAML or JSON file; an empty file has none."""
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise ValueError(f"cannot read the config file {path}: {error.strerror}") from None
    if len(raw) > MAX_FILE_BYTES:
        raise ValueError(f"{path} is over {MAX_FILE_BYTES:,} bytes, too large for a config file")
    # A legacy code page can only affect comments, and the value of `out`, which is checked.
    text = raw.decode(json.detect_encoding(raw), errors="replace")
    settings = parse_yaml(text.replace("\N{NO-BREAK SPACE}", " "), str(path)) or {}
    if not isinstance(settings, dict):
        raise ValueError(f"{path} must hold `key: value` lines, with a space after each colon")
    return settings
