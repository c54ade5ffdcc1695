"""Removing entries from a config, and leaving the built-in ones out of the default run.

An entry is a named item of a top-level section, such as an economy. Other settings refer to
entries by name, so all of this goes by names, and knows no stage.
"""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, TypeVar, get_origin

from pydantic import BaseModel

Model = TypeVar("Model", bound=BaseModel)

_REFERENCES = ("economy", "counterfactual", "estimation", "episode", "scenario")


class DefaultRun(dict[str, Any]):
    """A section that lists the default run's entries, but in which any can be looked up."""

    def __init__(self, entries: Mapping[str, Any], left_out: Collection[str]) -> None:
        super().__init__({name: entry for name, entry in entries.items() if name not in left_out})
        self.entries = entries

    def __missing__(self, name: str) -> Any:
        return self.entries[name]


def entry_sections(kind: type[BaseModel]) -> list[str]:
    fields = kind.model_fields.items()
    return [key for key, field in fields if get_origin(field.annotation) is dict]


def entries_of(config: Mapping[str, Any], sections: Collection[str]) -> Iterator[tuple[str, Any]]:
    for section in sections:
        if isinstance(config.get(section), Mapping):
            yield from config[section].items()


def without_removed(
    config: Mapping[str, Any], sections: Collection[str]
) -> tuple[dict[str, Any], list[str]]:
    """`config` without the entries set to null or any mention of them, and what went with them."""
    dependants: list[tuple[str, ...]] = []

    def cleared(value: Any, names: set[str], keys: tuple[str, ...]) -> Any:
        if isinstance(value, list):
            return [item for item in value if not (isinstance(item, str) and item in names)]
        if not isinstance(value, Mapping) or keys == ("user",):
            return value
        kept = {}
        for key, item in value.items():
            if keys and _rests_on(item, names, len(keys) == 1 and keys[0] in sections):
                dependants.append((*keys, str(key)))
            elif not keys or key not in names:
                kept[key] = cleared(item, names, (*keys, str(key)))
        return kept

    gone = {name for name, entry in entries_of(config, sections) if entry is None}
    # A name that another section still defines may be meant wherever it is mentioned.
    while gone := gone - {
        "baseline",
        *(n for n, e in entries_of(config, sections) if e is not None),
    }:
        known, config = len(dependants), cleared(config, gone, ())
        gone = {keys[1] for keys in dependants[known:] if keys[0] in sections}
    return dict(config), [".".join(keys) for keys in dependants]


def _rests_on(item: Any, names: set[str], at_any_depth: bool) -> bool:
    """Whether `item` cannot do without one of `names`, as an episode cannot without its economy."""
    return isinstance(item, Mapping) and any(
        (key in _REFERENCES and isinstance(part, str) and part in names)
        or (at_any_depth and _rests_on(part, names, at_any_depth))
        for key, part in item.items()
    )


def mentions(value: Any) -> set[str]:
    """The names that a part of a config lists, or has as keys."""
    if isinstance(value, list):
        return {item for item in value if isinstance(item, str)}.union(*map(mentions, value))
    if isinstance(value, Mapping):
        return set(map(str, value)).union(*map(mentions, value.values()))
    return set()


def leaving_out(study: Model, names: Collection[str]) -> Model:
    """`study` with these entries, and the mentions of them in its stages' lists, set aside."""
    changes: dict[str, Any] = {}
    for key, section in study:
        if key in entry_sections(type(study)):
            changes[key] = DefaultRun(section, names)
        elif isinstance(section, BaseModel):
            lists = {field: value for field, value in section if isinstance(value, list)}
            for field, value in lists.items():
                lists[field] = [x for x in value if not (isinstance(x, str) and x in names)]
            changes[key] = section.model_copy(update=lists)
    return study.model_copy(update=changes)
