"""A preset with the user's settings laid over it."""

from collections.abc import Iterator, Mapping
from typing import Any

from rrgmatch.study.config.files import parse_yaml, read_settings
from rrgmatch.study.config.schema import ConfigError, complete, spell
from rrgmatch.study.resources import workflow_root

Config = dict[str, Any]

BUDGET_KEYS = ("cpu_hours", "target_error")
_WAYS_TO_SAY_HOW_MUCH = ({"samples", "seeds"}, *({key} for key in BUDGET_KEYS))


def preset_counts(name: str) -> Config:
    """Return the `samples` and `seeds` that a preset had before budgets, and its `sizes` then."""
    return earlier_settings(name)[0]


def earlier_settings(name: str) -> list[Config]:
    """Return what a preset's `finite_size` has held in earlier releases, its counts first."""
    stored = read_settings(workflow_root() / "workflow" / "counts.yaml")
    sections = (stored[name], stored["earlier"].get(name, {}))
    return [spell({"finite_size": section})["finite_size"] for section in sections]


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

    Examples
    --------
    >>> config = resolve_config({"finite_size": {"z": "5"}, "swaps": False})
    >>> config["finite_size"]["z"], config["swaps"], config["preset"]
    ([5], False, 'quick')
    """
    own = [item for piece in _undotted(layers) for item in spell(piece).items()]
    preset = dict(own).get("preset", "quick")
    file = "config.yaml" if preset == "quick" else f"workflow/presets/{preset}.yaml"
    config = spell(read_settings(workflow_root() / file))
    for key, value in own:
        config[key] = _override(key, config.get(key), value)
    if (section := config["finite_size"]) and section.keys().isdisjoint(BUDGET_KEYS):
        # Counts come with the sizes that they were made for, unless the user has given others.
        counts = preset_counts(preset)
        given = (value for key, value in own if key == "finite_size" and isinstance(value, dict))
        if "sizes" in counts and not any("sizes" in value for value in given):
            section["sizes"] = counts["sizes"]
        config["finite_size"] = counts | section
    config = complete(config)
    if "\N{REPLACEMENT CHARACTER}" in config["out"]:
        raise ConfigError("out: the name is in an unknown encoding; save the file as UTF-8")
    return config


def _undotted(layers: tuple[Mapping[str, Any], ...]) -> Iterator[Config]:
    """Split off each key such as `fit.order`, as a layer that sets one key of a section."""
    for layer in layers:
        dotted = {key: str(key).partition(".") for key in layer if "." in str(key)}
        yield {key: value for key, value in layer.items() if key not in dotted}
        yield from ({section: {inner: layer[key]}} for key, (section, _, inner) in dotted.items())


def _override(key: str, old: Any, new: Any) -> Any:
    """Lay a setting over its earlier value, which `true` keeps.

    A section keeps its other keys, except that a budget replaces counts, and the other way round.
    """
    if new is True and not old:
        raise ConfigError(f"{key}: `true` keeps earlier settings, but there are none to keep")
    if not isinstance(new, dict):
        return old if new is True else new
    given = [min(way & new.keys()) for way in _WAYS_TO_SAY_HOW_MUCH if way & new.keys()]
    if len(given) > 1:
        raise ConfigError(f"{key}.{given[1]}: it replaces {given[0]}, so give only one of them")
    rivals = {name for way in _WAYS_TO_SAY_HOW_MUCH if set(given) - way for name in way}
    return {name: value for name, value in (old or {}).items() if name not in rivals} | new
