"""A counterfactual's steps as they are written, in the config or for `apply_steps`.

The config and `pricenet.economy` both read them from here, and so neither imports the other.
"""

from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    field_validator,
    model_serializer,
    model_validator,
)

from pricenet.errors import InputError


def listed(value: Any) -> Any:
    """One item stands for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


def _text(code: Any) -> Any:
    if isinstance(code, str):
        return code
    raise ValueError(f"put the sector code {code!r} in quotes: YAML reads 011 as a number")


Code = Annotated[str, BeforeValidator(_text)]
Codes = Annotated[list[Code], BeforeValidator(listed), Field(min_length=1)]


class _Written(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Link(_Written):
    """A side that is left out means every sector."""

    buyer: Code | None = None
    """The sector that stops buying; every producer if left out."""
    supplier: Code | None = None
    """The sector that it stops buying from; every producer if left out."""

    @model_validator(mode="after")
    def _has_a_side(self) -> Self:
        if self.buyer is None and self.supplier is None:
            raise ValueError("a link needs a `buyer`, a `supplier` or both")
        return self


class Scaling(_Written):
    """Written as a bare factor, it covers every sector."""

    factor: float = Field(gt=0)
    """Multiplies the rate of price changes, so 2 halves price spells."""
    sectors: Codes | None = None
    """The sectors that it covers; every producer if left out."""

    @model_validator(mode="before")
    @classmethod
    def _bare_factor(cls, value: Any) -> Any:
        return value if isinstance(value, dict) else {"factor": value}


class Group(_Written):
    """Sectors with a joint share of household spending."""

    sectors: Codes
    """Its members, whose proportions are kept."""
    share: float = Field(ge=0, le=1)
    """Their share of household spending."""


class Piece(_Written):
    """One part of a split sector. The part with neither `buyers` nor `share` takes the rest."""

    buyers: Annotated[list[Code], BeforeValidator(listed)] = []
    """The sectors, and `households`, whose purchases all go to this part."""
    share: float | None = Field(default=None, gt=0, le=1)
    """Its share of what all other buyers purchase."""
    name: str | None = None
    """The part's name, for people to read."""


class Step(_Written):
    """One change, named after its function in `pricenet.economy`."""

    drop_sectors: Codes | None = None
    """Removes these sectors. Their cost shares go to labour, and consumption shares are
    rescaled."""
    drop_stickiest: Annotated[int, Field(ge=1, strict=True)] | None = None
    """Drops so many sectors: those with the lowest adjusted frequency."""
    remove_network: Literal[True] | None = None
    """Labour replaces all domestic inputs."""
    scale_network: Annotated[float, Field(ge=0)] | None = None
    """Multiplies domestic input shares. Labour makes up the difference."""
    cut_links: Annotated[list[Link], BeforeValidator(listed)] | None = None
    """Labour replaces the inputs of these links."""
    equalise_frequencies: Literal[True] | None = None
    """All get the consumption-weighted mean of the rate `-log(1 - f)`. If households buy a
    flexible good, that mean is infinite, and the mean of `f` is used."""
    set_frequencies: float | dict[Code, float] | None = None
    """Monthly probabilities of a price change, by sector or for all producers. 1 is a flexible
    price."""
    scale_frequencies: Scaling | None = None
    """Multiplies the rate of price changes, `-log(1 - f)`. A bare number stands for `factor`."""
    set_consumption_shares: Annotated[list[Group], BeforeValidator(listed)] | None = None
    """Sets groups' shares of household spending, and rescales the other sectors'."""
    merge_sectors: dict[Code, Codes] | None = None
    """Each new code with its members, which are weighted by sales so that flows add up."""
    split_sectors: dict[Code, dict[Code, Piece]] | None = None
    """Each sector with its parts by code, which inherit its inputs and pricing moments. The part
    with neither `buyers` nor `share` takes the rest."""

    @model_validator(mode="before")
    @classmethod
    def _bare_name(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        if value in cls.model_fields.keys() - {"remove_network", "equalise_frequencies"}:
            raise ValueError(f"`{value}` needs a value, as in {{{value}: ...}}")
        return {value: True}

    @field_validator("set_frequencies", mode="before")
    @classmethod
    def _probabilities(cls, value: Any) -> Any:
        for code, number in value.items() if isinstance(value, dict) else [("all", value)]:
            if not isinstance(code, str):
                raise ValueError(f"put the sector code {code!r} in quotes")
            if not isinstance(number, int | float) or not 0 < number <= 1:
                raise ValueError(
                    f"the frequency {number!r} for {code!r} must be a monthly probability, above 0 "
                    "and at most 1. If it is in percent, divide it by 100"
                )
        return value

    @model_validator(mode="after")
    def _one_change(self) -> Self:
        if sum(value is not None for _, value in self) != 1:
            known = ", ".join(type(self).model_fields)
            raise ValueError(f"each step in the list makes exactly one change, out of {known}")
        return self

    @model_serializer(mode="wrap")
    def _only_the_change(self, serialise: Callable[[Self], dict[str, Any]]) -> dict[str, Any]:
        return {key: value for key, value in serialise(self).items() if value is not None}


def parse_step(written: Any) -> tuple[str, Any]:
    """The name and argument of a step as the config writes it."""
    try:
        step = Step.model_validate(written)
    except ValidationError as error:
        cause = error.errors()[0]["msg"].removeprefix("Value error, ")
        if error.errors()[0]["type"] == "extra_forbidden":
            cause = f"unknown key. The steps are {', '.join(Step.model_fields)}"
        raise InputError(f"The step {written!r} cannot be used: {cause}.") from None
    return next((name, value) for name, value in step if value is not None)
