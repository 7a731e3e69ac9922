"""The schema at work: it guides the reading of each value, then judges the result."""

import functools
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import yaml
from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match

from rrgmatch.model.laws import get_law
from rrgmatch.study.config.cases import (
    NO_PENALTY,
    nearest,
    spell_condition,
    spell_effort,
    spell_ensemble,
)
from rrgmatch.study.config.numbers import parse_list, parse_number, spell_hours
from rrgmatch.study.resources import workflow_root

Schema = dict[str, Any]

_SWITCHES = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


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
        raise ConfigError(f"{key}: {error}") from None


@functools.cache
def config_schema() -> Schema:
    """Return workflow/schemas/config.schema.yaml."""
    path = workflow_root() / "workflow" / "schemas" / "config.schema.yaml"
    return dict(yaml.safe_load(path.read_text(encoding="utf-8")))


def spell(settings: dict[str, Any]) -> dict[str, Any]:
    """Return the settings in their standard spelling and types. Unknown keys are errors.

    Examples
    --------
    >>> spell({"Swaps": {"problems": "MP", "samples": "1e4"}, "cycles": "off"})
    {'swaps': {'problems': ['mp'], 'samples': 10000}, 'cycles': False}
    """
    return _spell_section(settings, config_schema(), "")


def fill_defaults(section: dict[str, Any], schema: Schema) -> dict[str, Any]:
    """Return the section with the schema's defaults for what it lacks, in the schema's order."""
    filled = {}
    for key, rule in _follow(schema)["properties"].items():
        value = section.get(key, rule.get("default"))
        if isinstance(value, dict) and "properties" in _follow(rule):
            value = fill_defaults(value, rule)
        if value is not None:
            filled[key] = value
    return filled


def validate(config: dict[str, Any]) -> None:
    """Raise a ConfigError for a value that the schema forbids."""
    error = best_match(Draft202012Validator(config_schema()).iter_errors(config))
    if error is not None:
        key = ".".join(step for step in error.absolute_path if isinstance(step, str))
        raise ConfigError(f"{key}: {error.message}")


def _follow(schema: Schema) -> Schema:
    if "$ref" not in schema:
        return schema
    return dict(config_schema()["$defs"][schema["$ref"].rpartition("/")[2]])


def _spell(value: Any, rule: Schema, key: str) -> Any:
    schema = _follow(rule)
    with blame(key):
        if value is None or value == "":
            raise ValueError("has no value")
        if "properties" in schema:
            return _spell_part(value, schema, key)
        if "if" in schema and isinstance(value, dict):
            if rule.get("$ref", "").endswith("ensembles") and _lists_degrees(value):
                return [spell_ensemble(value)]
            cases = _rekey(value, spell_condition)
            return {case: _spell(item, rule, f"{key}.{case}") for case, item in cases.items()}
        return _spell_value(value, schema.get("else", schema), key)


def _lists_degrees(mapping: dict[Any, Any]) -> bool:
    """Whether a mapping gives the chance of each degree, and not a value for each condition."""
    return bool(mapping) and all(str(key).strip().isdecimal() for key in mapping)


def _spell_part(value: Any, schema: Schema, key: str) -> Any:
    if isinstance(value, dict):
        return _spell_section(value, schema, f"{key}.")
    if "boolean" in schema["type"] and str(value).lower() in _SWITCHES:
        return _SWITCHES[str(value).lower()]
    raise ValueError(f"expected keys such as {', '.join(schema['properties'])}, not {value!r}")


def _spell_section(section: dict[str, Any], schema: Schema, prefix: str) -> dict[str, Any]:
    rules = schema["properties"]
    with blame(prefix.rstrip(".") or "config"):
        settings = _rekey(section, lambda key: key.strip().lower())
    for key in settings:
        if key not in rules:
            raise ConfigError(f"{prefix}{key}: unknown key; {_hint(key, rules)}")
    return {key: _spell(value, rules[key], prefix + key) for key, value in settings.items()}


def _hint(key: str, rules: Schema) -> str:
    for name, rule in rules.items():
        if key in _follow(rule).get("properties", ()):
            return f"it belongs in a section, such as {name}.{key}"
    return nearest("sizes" if key == "n" else key, rules)


def _rekey(mapping: dict[Any, Any], spelling: Callable[[str], str]) -> dict[str, Any]:
    respelt: dict[str, Any] = {}
    for key, value in mapping.items():
        if (name := spelling(str(key))) in respelt:
            raise ValueError(f"the key {name!r} appears twice")
        respelt[name] = value
    return respelt


def _spell_value(value: Any, schema: Schema, key: str) -> Any:
    kind = schema.get("type")
    if kind == "array":
        items = [_spell(item, schema["items"], key) for item in parse_list(value)]
        return list(dict.fromkeys(items))
    if isinstance(value, list) and len(value) == 1:
        return _spell(value[0], schema, key)
    if schema.get("format") == "ensemble" and not isinstance(value, list):
        return spell_ensemble(value)
    if isinstance(value, list | dict):
        raise ValueError("expected a single value")
    if schema.get("format") == "penalty":
        return NO_PENALTY if str(value).lower() in (NO_PENALTY, "null") else parse_number(value)
    if kind in ("integer", "number"):
        return parse_number(value)
    if kind == ["integer", "string"]:
        return spell_effort(value)
    if kind == ["number", "string"]:
        return spell_hours(value)
    if key == "out":
        return str(value)
    if key == "law":
        try:
            return get_law(str(value)).name
        except ValueError as error:
            raise ConfigError(f"law: {str(error).removeprefix('law ')}") from None
    word = str(value).strip().lower()
    if word not in schema.get("enum", [word]):
        raise ValueError(f"{value!r} is unknown; {nearest(word, schema['enum'])}")
    return word
