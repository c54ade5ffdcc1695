"""Config of tariffs and exchange-rate shocks."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from pricenet.config.base import Name, Section, SectorCode
from pricenet.config.economies import EconomiesSections
from pricenet.step_syntax import Codes

Percent = Annotated[float, Field(gt=-100, le=1000, strict=True)]


class ImportShock(Section):
    """A tariff or a depreciation: a rise in the home prices of imports, announced in month 0."""

    percent: (
        Percent
        | Annotated[list[Percent], Field(min_length=1)]
        | Annotated[dict[SectorCode, Percent], Field(min_length=1)]
    )
    """The rise in import prices: 10 is a tariff of 10%. A list gives the first months' levels, and
    a mapping gives a rate for each product's code."""
    products: Codes | None = None
    """The sectors whose imported products are hit. By default, all."""
    persistence: float = Field(default=1, ge=0, le=1)
    """The share of the last level, in logs, that is left a month later. By default the shock is
    permanent."""
    economies: list[Name] | None = None
    """Where the default run applies it. By default, in every economy that has `imports`."""
    counterfactuals: list[Name] = Field(default_factory=lambda: ["baseline"])
    """The counterfactuals under which the default run applies it."""
    optional: bool = False
    """If true, it is no error that no economy has `imports`."""

    @model_validator(mode="after")
    def _products_once(self) -> Self:
        if isinstance(self.percent, dict) and self.products:
            raise ValueError("rates by product name their products: leave `products` out")
        return self


class ImportShockSections(Section):
    """The top-level keys of this stage."""

    import_shocks: dict[Name, ImportShock] = Field(default_factory=dict)
    """Tariffs and depreciations, by name. They use the parameters under `cascades`."""

    @model_validator(mode="after")
    def _shocks_have_imports(self) -> Self:
        if not isinstance(self, EconomiesSections):
            return self
        with_imports = any(economy.imports for economy in self.economies.values())
        for name, shock in self.import_shocks.items():
            key = f"import_shocks.{name}"
            if not (shock.optional or shock.economies or with_imports):
                raise ValueError(
                    f"{key}: no economy has the key `imports`, so this would apply to none. Give "
                    "yours `imports: true`, or the file of its imported flows"
                )
            for economy in shock.economies or ():
                if economy not in self.economies:
                    raise ValueError(f"{key}.economies: there is no economy {economy!r}")
                if not self.economies[economy].imports:
                    raise ValueError(
                        f"{key}.economies: economies.{economy} needs the key `imports`"
                    )
            if unknown := set(shock.counterfactuals) - {"baseline", *self.counterfactuals}:
                raise ValueError(f"{key}.counterfactuals: there is no {min(unknown)!r}")
        return self
