"""Config of the cascades model, its scenarios and its episodes."""

from collections.abc import Callable, Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from pricenet.config.base import Name, Section
from pricenet.config.cascades_model import Numerics, Parameters, Share
from pricenet.config.economies import Codes
from pricenet.config.episodes import NEVER_FITTED, Episode

STUDIES = ("sizes", "sectors", "extensions")
StudyName = Literal["sizes", "sectors", "extensions"]
Size = Annotated[float, Field(ge=-5, le=5, strict=True)]


class Cascades(Section):
    """The model, and the studies that the default run makes of each economy's baseline."""

    parameters: Parameters = Parameters()
    """The parameters that all sectors share. The defaults are Ghassibe and Nakov's Table 1."""
    numerics: Numerics = Numerics()
    """How finely a transition is solved."""
    studies: dict[Name, list[StudyName]] = Field(default_factory=dict)
    """By economy, the studies to make: `sizes` sweeps aggregate shocks, `sectors` compares sectors,
    and `extensions` is the paper's Appendix D. An economy that is not listed gets `sizes`."""
    sizes: Annotated[list[Size], Field(min_length=1, max_length=200)] | None = None
    """The shocks of the study `sizes`, in logs; by default 17 from -0.2 to 0.2."""
    commodities: dict[Name, Codes] = Field(default_factory=dict)
    """By economy, the sectors whose shocks the study `sectors` traces into core inflation; by
    default the two with the highest supplier Herfindahl."""

    def studies_of(self, economy: str) -> list[StudyName]:
        """An economy that is not listed gets the sweep over sizes."""
        return self.studies.get(economy, ["sizes"])

    def model(
        self, parameters: Parameters | None = None, numerics: Numerics | None = None
    ) -> dict[str, Any]:
        """A job's parameters and numerics, with whatever the arguments set."""

        def changed(usual: Section, changes: Section | None) -> dict[str, Any]:
            given = changes.model_dump(include=changes.model_fields_set) if changes else {}
            return usual.model_dump() | given

        return {
            "parameters": changed(self.parameters, parameters),
            "numerics": changed(self.numerics, numerics),
        }


class Shock(Section):
    """A size, a list of sizes for the first months, or a file with such a path."""

    size: Annotated[list[Size], Field(min_length=1)] | None = None
    """The shock in logs, for month 0 or for each of the first months: 0.1 is about 10%. A bare size
    or list may stand for the whole shock, as in `money: 0.1`."""
    file: str | None = None
    """In place of `size`: a table of such values, whose column `month` counts from 0."""
    column: str | None = None
    """The file's column of values, if it has several."""
    sheet: str | None = None
    """The file's sheet, if it is a workbook."""
    persistence: Share | None = None
    """The share left each month after the last size: by default 1 for money, 0 for the interest
    rate, and 0.9 otherwise."""
    sectors: Codes | None = None
    """The sectors that are hit. `prices` needs them, and `money` and `interest_rate` take none. By
    default productivity hits all but a labour union."""

    @model_validator(mode="before")
    @classmethod
    def _bare_size(cls, value: Any) -> Any:
        value = value if isinstance(value, dict) else {"size": value}
        bare = not isinstance(value.get("size"), list | None)
        return {**value, "size": [value["size"]]} if bare else value

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.size is None) == (self.file is None):
            raise ValueError("give either a `size` or a `file`")
        if self.file is None and (self.column or self.sheet):
            raise ValueError("`column` and `sheet` need a `file`")
        return self


def _shocks(value: Any) -> Any:
    """A list of numbers is one path, and not several shocks."""
    several = isinstance(value, list) and all(isinstance(item, dict) for item in value)
    return value if several else [value]


Shocks = Annotated[list[Shock], BeforeValidator(_shocks), Field(default_factory=list)]
SHOCK_KINDS = ("money", "tfp", "prices", "interest_rate")


class Scenario(Section):
    """Shocks announced in month 0, and where the default run applies them."""

    money: Shocks
    """The level of money, and so of nominal GDP, in logs above its trend."""
    tfp: Shocks
    """Total factor productivity, in logs."""
    prices: Shocks
    """Sectors' log prices relative to money, imposed in place of their own choices. Their repricing
    and markup stay at the steady state."""
    interest_rate: Shocks
    """The shock to a Taylor rule, per month: -0.001 is a cut of 1.2 points a year. It needs
    `parameters.taylor_rule`."""
    parameters: Parameters | None = None
    """Overrides `cascades.parameters`."""
    economies: list[Name] | None = None
    """The economies on which the default run solves it; by default all."""
    counterfactuals: list[Name] | None = None
    """The counterfactuals under which the default run solves it. By default all, or the baseline
    alone if the scenario names sectors."""

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if not any(self.shocks()):
            raise ValueError(f"needs a shock: one of {', '.join(SHOCK_KINDS)}")
        if any(shock.sectors for shock in (*self.money, *self.interest_rate)):
            raise ValueError("`money` and `interest_rate` take no `sectors`")
        if not all(shock.sectors for shock in self.prices):
            raise ValueError("`prices` needs `sectors`")
        return self

    def shocks(self) -> Iterator[Shock]:
        """Of every kind."""
        return (shock for kind in SHOCK_KINDS for shock in getattr(self, kind))

    def applies(self, economy: str, counterfactual: str) -> bool:
        """Counterfactuals can drop sectors, so by default sectoral shocks get the baseline only."""
        if self.economies is not None and economy not in self.economies:
            return False
        if self.counterfactuals is not None:
            return counterfactual in self.counterfactuals
        return counterfactual == "baseline" or not any(shock.sectors for shock in self.shocks())


class CascadesSections(Section):
    """The top-level keys of this stage."""

    cascades: Cascades = Cascades()
    """The menu-cost model, and its studies."""
    scenarios: dict[Name, Scenario] = Field(default_factory=dict)
    """By name, shocks to solve the menu-cost model for."""
    episodes: dict[Name, Episode] = Field(default_factory=dict)
    """By name, observed series with which to drive the menu-cost model."""

    @model_validator(mode="after")
    def _names_exist(self) -> Self:
        def check(key: str, names: Any, section: str) -> None:
            known = getattr(self, section, None)
            if known is not None and (unknown := set(names or ()) - {*known}):
                raise ValueError(
                    f"{key}: {min(unknown)!r} is not among the {section}: {', '.join(known)}"
                )

        check("cascades.studies", self.cascades.studies, "economies")
        check("cascades.commodities", self.cascades.commodities, "economies")
        for name, scenario in self.scenarios.items():
            check(f"scenarios.{name}.economies", scenario.economies, "economies")
            check(f"scenarios.{name}.counterfactuals", scenario.counterfactuals, "counterfactuals")
            ruled = self.cascades.model(scenario.parameters)["parameters"]["taylor_rule"]
            if scenario.interest_rate and not ruled:
                raise ValueError(
                    f"scenarios.{name}.interest_rate: needs `parameters: {{taylor_rule: {{}}}}`"
                )
        for name, episode in self.episodes.items():
            check(f"episodes.{name}.economy", [episode.economy], "economies")
            check(f"episodes.{name}.counterfactual", [episode.counterfactual], "counterfactuals")
        return self

    def scenario_job(self, scenario: Scenario) -> dict[str, Any]:
        """All that its transition depends on. Setting money suspends a Taylor rule for all."""
        model = self.cascades.model(scenario.parameters)
        if scenario.money and not (scenario.parameters and scenario.parameters.taylor_rule):
            model["parameters"]["taylor_rule"] = None
        return scenario.model_dump(include=set(SHOCK_KINDS), exclude_none=True) | model

    def episode_job(self, episode: Episode) -> dict[str, Any]:
        """All that its decomposition depends on."""
        model = self.cascades.model(episode.parameters, episode.numerics)
        return episode.model_dump(exclude={"in_default_run"}, exclude_none=True) | model

    def episode_estimation_job(self, episode: Episode) -> dict[str, Any]:
        """All that its posterior depends on."""
        job = self.episode_job(episode)
        return {key: value for key, value in job.items() if key not in NEVER_FITTED}


def with_paths(settings: Any, locate: Callable[[str], str], found: list[str]) -> Any:
    """A copy of a job's settings with each `file` as a path. The paths are added to `found`."""
    if isinstance(settings, list):
        return [with_paths(item, locate, found) for item in settings]
    if not isinstance(settings, dict):
        return settings
    copy = {key: with_paths(value, locate, found) for key, value in settings.items()}
    if isinstance(copy.get("file"), str):
        copy["file"] = locate(copy["file"])
        found.append(copy["file"])
    return copy
