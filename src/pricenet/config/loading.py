"""From a user's config to the study, and to what its default run builds."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from pricenet.config.entries import Entries, entry_sections, leaving_out
from pricenet.config.faults import checked
from pricenet.config.reading import Places, merged, read_config
from pricenet.config.study import Study
from pricenet.paths import HOME


@dataclass(frozen=True)
class Loaded:
    """A study, the names that its default run leaves out, and those that are the user's."""

    study: Study
    left_out: set[str]
    own: set[str]
    notes: list[str]

    def in_default_run(self, result: str) -> bool:
        """Whether to build a result, going by the names in its path."""
        names = set(PurePath(result).relative_to(self.study.results_dir).with_suffix("").parts[1:])
        return not names & self.left_out and (self.study.built_in or bool(names & self.own))


def load_study(
    config: Mapping[str, Any], places: Places | None = None, ours: Mapping[str, Any] | None = None
) -> Loaded:
    """The offline study with `config` added. What that holds of `ours` is built in too."""
    sections = entry_sections(Study)
    offline = read_config(HOME / "config/config.yaml")
    emptied = [key for key in sections if key in config and config[key] in (None, {})]
    given = {key: value for key, value in config.items() if key not in emptied}
    entries = Entries(merged(offline, given), sections)
    whole, dependants = entries.without([at for at, it in entries.values.items() if it is None])
    study = checked(Study, whole, places)

    own = _less(given, ours or {})
    mine = {entry for entry in entries.mentioned_in(own) if entry}
    unwanted = emptied if study.built_in else sections
    left_out = {entry for entry in entries.values if entry[0] in unwanted} - mine
    # What rests on these would build them after all.
    resting = [keys for keys in entries.without(left_out)[1] if not _has(own, keys)]
    left_out |= (entries.values.keys() & resting) - mine
    names_left_out = {keys[-1] for keys in [*left_out, *resting]}
    names_left_out -= {name for _, name in entries.values.keys() - left_out}
    notes = [
        f"{'.'.join(keys)} is left out, as it needs an entry that is set to null."
        for keys in dependants
        if _has(own, keys)
    ]
    return Loaded(leaving_out(study, entries, left_out), names_left_out, _names_in(own), notes)


def _has(config: Any, keys: tuple[str, ...]) -> bool:
    for key in keys:
        config = config.get(key) if isinstance(config, Mapping) else None
    return config is not None


def _names_in(config: Mapping[str, Any]) -> set[str]:
    """The listed items, and the keys below the top level."""
    names, waiting = set(), [value for key, value in config.items() if key != "user"]
    while waiting:
        if isinstance(value := waiting.pop(), Mapping | list):
            names |= {name for name in value if isinstance(name, str)}
            waiting.extend(value.values() if isinstance(value, Mapping) else ())
    return names - {"baseline"}


def _less(config: Mapping[str, Any], other: Mapping[str, Any]) -> dict[str, Any]:
    """What `config` says that `other` does not."""
    return {
        key: _less(value, other[key])
        if isinstance(value, Mapping) and isinstance(other.get(key), Mapping)
        else value
        for key, value in config.items()
        if key not in other or value != other[key]
    }
