"""From a user's config to the study, and to what its default run builds."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from pricenet.config.entries import (
    entries_of,
    entry_sections,
    leaving_out,
    mentions,
    without_removed,
)
from pricenet.config.faults import checked
from pricenet.config.reading import Places, merged, read_config
from pricenet.config.study import Study
from pricenet.paths import HOME


@dataclass(frozen=True)
class Loaded:
    """A study, the entries that its default run leaves out, and the names that are the user's."""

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
    whole, dependants = without_removed(whole_given := merged(offline, given), sections)
    study = checked(Study, whole, places)

    own = _less(given, ours or {})
    own_names = set().union(*(mentions(value) for key, value in own.items() if key != "user"))
    own_names.discard("baseline")
    unwanted = emptied if study.built_in else sections
    left_out = {name for name, _ in entries_of(whole_given, unwanted)} - own_names - {"baseline"}
    # What rests on these entries would build them after all.
    nulls = {key: dict.fromkeys(left_out & whole.get(key, {}).keys()) for key in unwanted}
    resting = without_removed(merged(whole, nulls), sections)[1]
    left_out |= {key.rpartition(".")[2] for key in resting} - own_names
    notes = [
        f"{key} is left out, as it needs an entry that is set to null."
        for key in dependants
        if key.rpartition(".")[2] in own_names
    ]
    return Loaded(leaving_out(study, left_out), left_out, own_names, notes)


def _less(config: Mapping[str, Any], other: Mapping[str, Any]) -> dict[str, Any]:
    """What `config` says that `other` does not."""
    return {
        key: _less(value, other[key])
        if isinstance(value, Mapping) and isinstance(other.get(key), Mapping)
        else value
        for key, value in config.items()
        if key not in other or value != other[key]
    }
