"""The building blocks of every config section."""

import datetime
import re
from typing import Annotated, Any, Self, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, model_validator

NAME_PATTERN = r"[A-Za-z0-9][A-Za-z0-9_\-]{0,63}"


class Section(BaseModel):
    """A part of the config, in which an unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _without_null_entries(cls, given: Any) -> Any:
        """In a mapping by name, null removes what an earlier config file put there."""
        if not isinstance(given, dict):
            return given
        by_name = [
            key
            for key, field in cls.model_fields.items()
            if get_origin(field.annotation) is dict and isinstance(given.get(key), dict)
        ]
        return given | {
            key: {name: entry for name, entry in given[key].items() if entry is not None}
            for key in by_name
        }


def _name(text: Any) -> str:
    if not isinstance(text, str):
        raise ValueError(f"put the name in quotes: without them YAML reads it as {text!r}")
    if not re.fullmatch(NAME_PATTERN, text):
        raise ValueError(
            f"{text!r} cannot name a result: use up to 64 letters, digits, `_` and `-`, "
            "starting with a letter or digit"
        )
    return text


def _month(value: Any) -> str:
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m}"
    if not re.fullmatch(r"\d{4}-(0[1-9]|1[0-2])", str(value)):
        raise ValueError(f"{value!r} is not a month: write it as 1983-01")
    return str(value)


def _code(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f"put the sector code {value!r} in quotes: YAML reads 011 as a number")
    return value


Name = Annotated[str, BeforeValidator(_name)]
Month = Annotated[str, BeforeValidator(_month)]
SectorCode = Annotated[str, BeforeValidator(_code)]


class Sample(Section):
    """The first and last month, both included."""

    start: Month
    """The first month, which is included."""
    end: Month
    """The last month, which is included."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.start > self.end:
            raise ValueError(f"starts in {self.start}, after it ends in {self.end}")
        return self
