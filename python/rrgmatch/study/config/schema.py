"""Reading each setting as the config's schema describes it, and checking the result."""

import functools
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import yaml
from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match

from rrgmatch.model.laws import get_law
from rrgmatch.study.config import values
from rrgmatch.study.config.cases import nearest, spell_condition
from rrgmatch.study.resources import workflow_root

Schema = dict[str, Any]
Settings = dict[str, Any]

_SWITCHES = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_READERS: dict[str, Callable[[object], object]] = {
    "integer": values.parse_number,
    "number": values.parse_number,
    "effort": values.spell_effort,
    "hours": values.spell_hours,
    "penalty": values.spell_penalty,
    "ensemble": values.spell_ensemble,
    "law": lambda value: get_law(str(value)).name,
    "path": str,
}
"""How a single value is read, by its format or else its type. Any other value is a word."""


class ConfigError(ValueError):
    """A mistake in a config. The message starts with the key."""


@contextmanager
def blame(key: str) -> Iterator[None]:
    """Put `key` before the message of a ValueError that names no key yet."""
    try:
        yield
    except ConfigError:
        raise
    except ValueError as error:
        raise ConfigError(f"{key}: {str(error).removeprefix(f'{key} ')}") from None


@functools.cache
def config_schema() -> Schema:
    """Return workflow/schemas/config.schema.yaml."""
    path = workflow_root() / "workflow" / "schemas" / "config.schema.yaml"
    return dict(yaml.safe_load(path.read_text(encoding="utf-8")))


def spell(settings: Settings) -> Settings:
    """Return the settings in their standard spelling and types. Unknown keys are errors.

    Examples
    --------
    >>> spell({"Swaps": {"problems": "MP", "samples": "1e4"}, "cycles": "off"})
    {'swaps': {'problems': ['mp'], 'samples': 10000}, 'cycles': False}
    """
    return dict(_spell(settings, config_schema(), ""))


def complete(settings: Settings) -> Settings:
    """Add the schema's defaults, and raise a ConfigError for a value that it forbids."""
    config = _with_defaults(settings, config_schema())
    if error := best_match(Draft202012Validator(config_schema()).iter_errors(config)):
        key = ".".join(step for step in error.absolute_path if isinstance(step, str))
        raise ConfigError(f"{key}: {error.message}")
    return config


def _with_defaults(section: Settings, schema: Schema) -> Settings:
    """The keys come in the schema's order, so that equal configs are stored as equal text."""
    filled = {}
    for key, rule in schema["properties"].items():
        if (value := section.get(key, rule.get("default"))) is not None:
            filled[key] = _with_defaults(value, rule) if _is_section(value, rule) else value
    return filled


def _is_section(value: Any, rule: Schema) -> bool:
    return isinstance(value, dict) and "properties" in rule


def _spell(value: Any, rule: Schema, key: str) -> Any:
    """Spell a section, a switch, a mapping from conditions, or a plain value."""
    definition = rule.get("$ref", "").removeprefix("#/$defs/")
    schema = config_schema()["$defs"].get(definition, rule)
    with blame(key or "config"):
        if value is None or value == "":
            raise ValueError("has no value")
        if _is_section(value, schema):
            return _spell_section(value, schema["properties"], f"{key}." if key else "")
        if "properties" in schema:
            if "boolean" in schema["type"] and str(value).lower() in _SWITCHES:
                return _SWITCHES[str(value).lower()]
            known = ", ".join(schema["properties"])
            raise ValueError(f"expected keys such as {known}, not {value!r}")
        if "if" in schema and isinstance(value, dict):
            are_degrees = value and all(str(name).strip().isdecimal() for name in value)
            if not (are_degrees and definition == "ensembles"):  # `z: {1: 0.25, 3: 0.75}` is one z
                cases = _respell_keys(value, spell_condition)
                return {case: _spell(item, rule, f"{key}.{case}") for case, item in cases.items()}
        return _spell_plain(value, schema.get("else", schema), key)


def _spell_section(section: Settings, rules: Schema, prefix: str) -> Settings:
    settings = _respell_keys(section, lambda key: key.strip().lower())
    for key in (key for key in settings if key not in rules):
        advice = nearest("sizes" if key == "n" else key, rules)
        if homes := [name for name, rule in rules.items() if key in rule.get("properties", ())]:
            advice = f"it belongs in a section, such as {homes[0]}.{key}"
        raise ConfigError(f"{prefix}{key}: unknown key; {advice}")
    return {key: _spell(value, rules[key], prefix + key) for key, value in settings.items()}


def _respell_keys(mapping: dict[Any, Any], spelling: Callable[[str], str]) -> Settings:
    respelt: Settings = {}
    for key, value in mapping.items():
        if (name := spelling(str(key))) in respelt:
            raise ValueError(f"the key {name!r} appears twice")
        respelt[name] = value
    return respelt


def _spell_plain(value: Any, schema: Schema, key: str) -> Any:
    kind = schema.get("format", schema.get("type"))
    if kind == "array":
        items = [_spell(item, schema["items"], key) for item in values.parse_list(value)]
        return list(dict.fromkeys(items))
    if isinstance(value, list) and len(value) == 1:
        return _spell(value[0], schema, key)
    if isinstance(value, list) or (isinstance(value, dict) and kind != "ensemble"):
        raise ValueError("expected a single value")
    if kind in _READERS:
        return _READERS[kind](value)
    word = str(value).strip().lower()
    if word not in schema.get("enum", [word]):
        raise ValueError(f"{value!r} is unknown; {nearest(word, schema['enum'])}")
    return word
