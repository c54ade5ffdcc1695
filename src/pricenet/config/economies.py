"""Config of economies and counterfactuals."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from pricenet.config.base import Name, Section, SectorCode
from pricenet.step_syntax import Codes as Codes
from pricenet.step_syntax import Step as Step
from pricenet.step_syntax import listed
from pricenet.step_syntax import parse_step as parse_step

Files = Annotated[list[str], BeforeValidator(listed)]

# For each kind of source: the keys that it needs, and those that it may have besides the common.
_SOURCES = {
    "sectors": ({"inputs"}, {"labour_union", "buyers"}),
    "table": (
        set(),
        {"imports", "frequencies", "compensation", "select", "year", "sheet", "buyers"},
    ),
    "make": ({"use"}, {"year", "frequencies", "names", "imports"}),
    "supply": ({"use"}, {"year", "frequencies", "names", "imports", "margins"}),
    "use": (set(), {"year", "frequencies", "names", "imports"}),
    "wiod": ({"year"}, {"frequencies", "compensation", "published_shares", "keep", "imports"}),
}
_FILE_KEYS = (
    *_SOURCES,
    *("inputs", "imports", "names", "compensation", "frequencies"),
)


class EconomySource(Section):
    """Where an economy comes from: a flow table, a user's two files, BEA's tables, or WIOD's."""

    table: str | None = None
    """A national table of flows in money: OECD's, Eurostat's or your own."""
    select: dict[str, str] | None = None
    """A code for each dimension in which a long `table` holds several, as in `{geo: CZ}`."""
    sheet: str | None = None
    """The sheet of a workbook that holds the `table`."""
    imports: bool | str = False
    """A file of imported flows, or `true` where the table has its own. They are then priced
    abroad. By default, imports count as domestic inputs."""
    sectors: str | None = None
    """A file of `sector, consumption_share, frequency` and optionally `name, sd, kurtosis,
    share_positive`, to go with `inputs`. `frequency` is the monthly probability of a price
    change."""
    inputs: str | None = None
    """A file with a matrix of input shares, in shares of each buyer's total cost. Sectors' codes
    head its rows and columns."""
    buyers: Literal["rows", "columns"] | None = None
    """Where the buyers stand. By default in the rows of `inputs`, and where households stand in a
    `table`."""
    labour_union: SectorCode | None = None
    """The one of `sectors` that hires labour and resells it at a sticky wage."""
    use: str | None = None
    """BEA's use table. Alone, each industry is taken to make only the commodity of its code."""
    make: str | None = None
    """BEA's make table, for a use table at producers' prices."""
    supply: str | None = None
    """BEA's supply table, for a use table at purchasers' prices."""
    margins: bool = True
    """With `supply`, move trade and transport margins to the industries that earn them."""
    names: str | None = None
    """A BEA workbook from which to take industries' names."""
    wiod: Files | None = None
    """Euro-area members' three-letter codes, or paths of WIOD's national tables, to be summed."""
    keep: Literal["paper", "all"] = "paper"
    """Which of WIOD's industries: Ghassibe and Nakov's 38, or all that produce something."""
    published_shares: bool = False
    """Take consumption shares, and labour shares unless there is `compensation`, from Ghassibe
    and Nakov's Table B.1."""
    compensation: str | None = None
    """A file of `sector, compensation` in the table's units, which for WIOD are millions of
    dollars. It replaces a `table`'s row. Without it, WIOD's value added stands in for labour."""
    year: int | None = None
    """The year of WIOD's tables or a long `table`, or the sheet of a BEA workbook."""
    frequencies: Files | None = None
    """Files of `sector, frequency` (the monthly probability of a price change) and optionally
    `name, sd, kurtosis, share_positive`. A later file overrides an earlier one, and a BEA industry
    with no row takes its summary parent's. Without any file, marked stand-ins are used."""
    steps: list[Step] = Field(default_factory=list)
    """Changes, as in a counterfactual, that are part of the economy as built."""
    simulated: bool = False
    """If true, the economy is made up, and all its results and figures say so."""

    @field_validator("select", mode="before")
    @classmethod
    def _years_are_text(cls, select: Any) -> Any:
        if not isinstance(select, dict):
            return select
        return {key: str(code) if type(code) is int else code for key, code in select.items()}

    @field_validator("wiod")
    @classmethod
    def _members_are_files(cls, members: list[str] | None) -> list[str] | None:
        return members and [
            f"data:euro/wiod/{member}_NIOT_nov16.csv"
            if re.fullmatch("[A-Z]{3}", member)
            else member
            for member in members
        ]

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        given = self.given().keys() - {"steps", "simulated"}
        kinds = sorted(given & _SOURCES.keys())
        if {"make", "supply"} & given and "use" in given:
            kinds.remove("use")
        if len(kinds) != 1:
            raise ValueError(
                "give one source: `table`, `sectors` and `inputs`, `make` and `use`, `supply` and "
                f"`use`, or `wiod` and `year` (this has {', '.join(sorted(given)) or 'no key'})"
            )
        needed, optional = _SOURCES[kinds[0]]
        if missing := needed - given:
            raise ValueError(f"`{kinds[0]}` needs `{missing.pop()}` too")
        if extra := given - needed - optional - {kinds[0]}:
            raise ValueError(f"`{min(extra)}` does not go with `{kinds[0]}`")
        if self.use and self.imports is True:
            raise ValueError("BEA's use tables have no imported rows: name its import matrix")
        if self.wiod and isinstance(self.imports, str):
            raise ValueError("WIOD's tables have their own imported rows: write `imports: true`")
        return self

    def given(self) -> dict[str, Any]:
        """The keys that differ from their defaults and are not empty, with their values."""
        values = self.model_dump(exclude_defaults=True)
        return {key: value for key, value in values.items() if value or value is False}

    def files(self) -> dict[str, str | list[str]]:
        """The keys that name files, with their values."""
        return {key: value for key, value in self if key in _FILE_KEYS and _names_files(value)}


def _names_files(value: Any) -> bool:
    return bool(value) and isinstance(value, str | list)


class Counterfactual(Section):
    """Steps, and the economies to which the default run applies them: all, unless listed."""

    steps: list[Step]
    """The changes, in order. Each item has exactly one key, and one that takes `true` may be a bare
    word, as in `[remove_network]`."""
    economies: list[Name] | None = None
    """The economies to which the default run applies it; by default all. Any other can be asked for
    as a target."""

    @model_validator(mode="before")
    @classmethod
    def _bare_steps(cls, value: Any) -> Any:
        if isinstance(value, list):
            return {"steps": value}
        if not isinstance(value, dict) or value.keys() & Step.model_fields.keys():
            raise ValueError("write a list of steps, such as [{drop_stickiest: 3}]")
        return value


class EconomiesSections(Section):
    """The top-level keys of this stage."""

    economies: dict[Name, EconomySource] = Field(default_factory=dict)
    """Who buys from whom and how often prices change, by name. Each has one source: `table`;
    `sectors` and `inputs`; `use`, alone or with `make` or `supply`; or `wiod` and `year`."""
    counterfactuals: dict[Name, Counterfactual] = Field(default_factory=dict)
    """Changes to an economy, by name. A bare list stands for `steps`. The name `baseline` is every
    economy as built."""

    @model_validator(mode="after")
    def _counterfactuals_fit(self) -> Self:
        for name, counterfactual in self.counterfactuals.items():
            if name == "baseline" and (counterfactual.steps or counterfactual.economies):
                raise ValueError(
                    "counterfactuals.baseline: is every economy as built. Choose another name"
                )
            if unknown := set(counterfactual.economies or ()) - self.economies.keys():
                raise ValueError(
                    f"counterfactuals.{name}.economies: there is no economy {min(unknown)!r}, "
                    f"only {', '.join(self.economies)}"
                )
        return self

    def counterfactuals_of(self, economy: str) -> list[str]:
        """Those that the default run applies to an economy, the baseline first."""
        return ["baseline"] + [
            name
            for name, counterfactual in self.counterfactuals.items()
            if name != "baseline"
            and (counterfactual.economies is None or economy in counterfactual.economies)
        ]
