"""A preset with the user's settings laid over it."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from rrgmatch.study.config.files import parse_yaml, read_settings
from rrgmatch.study.config.schema import (
    ConfigError,
    config_schema,
    fill_defaults,
    spell,
    validate,
)
from rrgmatch.study.resources import workflow_root

Config = dict[str, Any]

BUDGET_KEYS = ("cpu_hours", "target_error")
_WAYS_TO_SAY_HOW_MUCH = ({"samples", "seeds"}, *({key} for key in BUDGET_KEYS))


def preset_path(name: str) -> Path:
    """Return the file of a preset; the default one is config.yaml."""
    root = workflow_root()
    return root / "config.yaml" if name == "quick" else root / f"workflow/presets/{name}.yaml"


def preset_counts(name: str) -> Config:
    """Return a preset's `samples` and `seeds` without a budget, and any older `sizes` of its."""
    return earlier_settings(name)[0]


def earlier_settings(name: str) -> list[Config]:
    """Return what a preset's `finite_size` has held in earlier releases, its counts first."""
    stored = read_settings(workflow_root() / "workflow" / "counts.yaml")
    sections = (stored[name], stored["earlier"].get(name, {}))
    return [dict(spell({"finite_size": section})["finite_size"]) for section in sections]


def parse_assignment(text: str) -> Config:
    """Return the settings that `section.key=value` stands for.

    Examples
    --------
    >>> parse_assignment("fit.order=3")
    {'fit.order': '3'}
    """
    key, equals, value = text.partition("=")
    if not equals:
        raise ValueError(f"expected KEY=VALUE, not {text!r}")
    return {key: value if key == "out" else parse_yaml(value, key)}


def resolve_config(*layers: Mapping[str, Any]) -> Config:
    """Lay each layer of settings over the preset, in order, and check the result.

    A key within a section replaces the earlier value whole, be it a number, a list or a set of
    cases; the section's other keys stay. `false` switches a part off and `true` leaves it as it is.
    In `finite_size`, a budget replaces `samples` and `seeds`, and the other way round.

    Examples
    --------
    >>> config = resolve_config({"finite_size": {"z": "5"}, "swaps": False})
    >>> config["finite_size"]["z"], config["swaps"], config["preset"]
    ([5], False, 'quick')
    """
    spelt = [spell(piece) for layer in layers for piece in _undotted(layer)]
    preset = next((layer["preset"] for layer in reversed(spelt) if "preset" in layer), "quick")
    config: Config = {}
    for layer in (spell(read_settings(preset_path(preset))), *spelt):
        for key, value in layer.items():
            if key == "finite_size" and isinstance(value, dict):
                config[key] = _without_rivals(config.get(key) or {}, value)
            config[key] = _override(key, config.get(key), value)
    if config["finite_size"] and config["finite_size"].keys().isdisjoint(BUDGET_KEYS):
        own = (layer.get("finite_size") for layer in spelt)
        if not any(isinstance(one, dict) and "sizes" in one for one in own):
            config["finite_size"] |= {
                k: v for k, v in preset_counts(preset).items() if k == "sizes"
            }
        config["finite_size"] = preset_counts(preset) | config["finite_size"]
    config = fill_defaults(config, config_schema())
    validate(config)
    if "\N{REPLACEMENT CHARACTER}" in config["out"]:
        raise ConfigError("out: the name is in an unknown encoding; save the file as UTF-8")
    return config


def _undotted(layer: Mapping[str, Any]) -> Iterator[Config]:
    """Split off each key such as `fit.order`, as a layer that sets one key of a section."""
    dotted = {key: str(key).partition(".") for key in layer if "." in str(key)}
    yield {key: value for key, value in layer.items() if key not in dotted}
    for key, (section, _, inner) in dotted.items():
        yield {section: {inner: layer[key]}}


def _without_rivals(old: Config, new: Config) -> Config:
    """Drop the old keys that say how much to sample, if the new ones say it in another way."""
    ways = [way for way in _WAYS_TO_SAY_HOW_MUCH if way & new.keys()]
    if len(ways) > 1:
        first, second = (min(way & new.keys()) for way in ways[:2])
        raise ConfigError(f"finite_size.{second}: it replaces {first}, so give only one of them")
    rivals = {key for way in _WAYS_TO_SAY_HOW_MUCH if ways and way not in ways for key in way}
    return {key: value for key, value in old.items() if key not in rivals}


def _override(key: str, old: Any, new: Any) -> Any:
    if isinstance(old, dict) and isinstance(new, dict):
        return old | new
    if new is True and not old:
        raise ConfigError(f"{key}: `true` keeps earlier settings, but there are none to keep")
    return old if new is True else new
