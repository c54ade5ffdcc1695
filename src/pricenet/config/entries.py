"""Removing entries from a config, and leaving the built-in ones out of the default run.

An entry is a named item of a top-level section, such as an economy. Other settings refer to
entries by name, so all of this goes by names, and knows no stage.
"""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, TypeVar, get_origin

from pydantic import BaseModel

Model = TypeVar("Model", bound=BaseModel)
Entry = tuple[str, str]  # a section and a name

# The keys that name one entry. A name that several sections have means the first one's, unless
# it stands under a key that says otherwise.
_REFERENCES = {
    "economy": "economies",
    "counterfactual": "counterfactuals",
    "estimation": "estimations",
    "episode": "episodes",
    "scenario": "scenarios",
}
_BASELINE = ("counterfactuals", "baseline")  # every economy has it


class DefaultRun(dict[str, Any]):
    """A section that lists the default run's entries, but in which any can be looked up."""

    def __init__(self, entries: Mapping[str, Any], left_out: Collection[str]) -> None:
        super().__init__({name: entry for name, entry in entries.items() if name not in left_out})
        self.entries = entries

    def __missing__(self, name: str) -> Any:
        return self.entries[name]


def entry_sections(kind: type[BaseModel]) -> list[str]:
    found = [
        key for key, field in kind.model_fields.items() if get_origin(field.annotation) is dict
    ]
    return list(dict.fromkeys([*_REFERENCES.values(), *found]))


class Entries:
    """The entries of a `config` as it was written, in these top-level `sections`."""

    def __init__(self, config: Mapping[str, Any], sections: Collection[str]) -> None:
        self.config, self.sections = config, sections
        self.values = {
            (section, name): value
            for section in sections
            if isinstance(config.get(section), Mapping)
            for name, value in config[section].items()
            if (section, name) != _BASELINE
        }

    def meant(self, name: Any, under: str) -> Entry | None:
        """The entry for which a list's item or a mapping's key stands, `under` this key."""
        sections = [under] if under in self.sections else self.sections
        options = [(section, name) for section in sections if isinstance(name, str)]
        return next(filter(self.values.__contains__, options), None)

    def mentioned_in(self, value: Any, under: str = "") -> Iterator[Entry | None]:
        """Those that a config lists or has as keys."""
        if isinstance(value, list):
            yield from (self.meant(item, under) for item in value)
        elif isinstance(value, Mapping) and under != "user":
            for key, item in value.items():
                yield self.meant(key, under)
                yield from self.mentioned_in(item, key)

    def without(self, entries: Collection[Entry]) -> tuple[dict[str, Any], list[tuple[str, ...]]]:
        """The config without `entries` or any mention of them, and the keys that went with them."""
        gone, dependants = set(entries), list[tuple[str, ...]]()

        def cleared(value: Any, keys: tuple[str, ...]) -> Any:
            if isinstance(value, list):
                return [item for item in value if self.meant(item, keys[-1]) not in gone]
            if not isinstance(value, Mapping) or keys == ("user",):
                return value
            kept = {}
            for key, item in value.items():
                if self.meant(key, keys[-1]) in gone:
                    continue
                if _rests_on(item, gone, at_any_depth=(*keys, key) in self.values):
                    dependants.append((*keys, key))
                else:
                    kept[key] = cleared(item, (*keys, key))
            return kept

        while True:
            known = len(dependants)
            config = {key: cleared(value, (key,)) for key, value in self.config.items()}
            if not (more := self.values.keys() & set(dependants[known:])):
                return config, list(dict.fromkeys(dependants))
            gone |= more


def _rests_on(item: Any, entries: set[Entry], at_any_depth: bool) -> bool:
    """Whether `item` cannot do without one of `entries`, like an episode without its economy."""
    return isinstance(item, Mapping) and any(
        (isinstance(part, str) and (_REFERENCES.get(key), part) in entries)
        or (at_any_depth and _rests_on(part, entries, at_any_depth))
        for key, part in item.items()
    )


def leaving_out(study: Model, entries: Entries, left_out: Collection[Entry]) -> Model:
    """`study` with these entries, and the mentions of them in its stages' lists, set aside."""
    changes: dict[str, Any] = {}
    for key, section in study:
        if key in entries.sections:
            changes[key] = DefaultRun(section, {name for at, name in left_out if at == key})
        elif isinstance(section, BaseModel):
            lists = {
                field: [item for item in value if entries.meant(item, field) not in left_out]
                for field, value in section
                if isinstance(value, list)
            }
            changes[key] = section.model_copy(update=lists)
    return study.model_copy(update=changes)
