"""Config of what is computed from posteriors. No sampler's job reads it."""

from collections.abc import Iterable
from typing import Self

from pydantic import Field, model_validator

from pricenet.config.base import Name, Sample, Section
from pricenet.config.economies import EconomiesSections
from pricenet.config.estimation import EstimationSections
from pricenet.errors import InputError
from pricenet.limits import MAX_MONTHS

_MEANINGLESS_STEPS = {
    "merge_sectors": "a merged sector has no estimated shocks to replay. "
    "Estimate the model on merged categories instead",
    "split_sectors": "the parts of a sector have no estimated shocks to replay. "
    "Estimate the model on them instead",
    "set_consumption_shares": "the estimated shocks belong to the weights of the data. "
    "Estimate the model with the other weights instead",
}


def check_steps(names: Iterable[str]) -> None:
    """Refuse the counterfactual steps that mean nothing once the model is estimated."""
    for name in names:
        if cause := _MEANINGLESS_STEPS.get(name):
            raise InputError(f"The step `{name}` has no meaning in the estimated model: {cause}.")


class OwnAnalysis(Section):
    """One estimation's months of interest, and its own list of counterfactuals."""

    window: Sample | None = None
    counterfactuals: list[Name] | None = None


class Analysis(Section):
    draws: int = Field(default=300, ge=1, le=100_000)
    probability: float = Field(default=0.9, gt=0, lt=1)
    seed: int = Field(default=0, ge=0)
    response_months: int = Field(default=48, ge=1, le=MAX_MONTHS)
    forecast_months: int = Field(default=24, ge=1, le=MAX_MONTHS)
    bridge_evaluations: int = Field(default=2000, ge=100, le=1_000_000)
    counterfactuals: list[Name] = Field(default_factory=list)
    estimations: dict[Name, OwnAnalysis] = Field(default_factory=dict)
    comparisons: dict[Name, list[Name]] = Field(default_factory=dict)

    def window_of(self, estimation: str) -> tuple[str, str] | None:
        window = self.estimations.get(estimation, OwnAnalysis()).window
        return None if window is None else (window.start, window.end)

    def counterfactuals_of(self, estimation: str) -> list[str]:
        """Those that the default run applies to an estimation."""
        own = self.estimations.get(estimation, OwnAnalysis()).counterfactuals
        return list(dict.fromkeys(self.counterfactuals if own is None else own))


class AnalysisSections(EconomiesSections, EstimationSections):
    """The top-level key of this stage, with the sections whose entries it names."""

    analysis: Analysis = Analysis()

    @model_validator(mode="after")
    def _analysis_fits(self) -> Self:
        self._check_counterfactuals("counterfactuals", self.analysis.counterfactuals)
        self._check_names("estimations", self.analysis.estimations, "estimations")
        for name, own in self.analysis.estimations.items():
            key, sample = f"estimations.{name}", self.estimations[name].sample
            self._check_counterfactuals(f"{key}.counterfactuals", own.counterfactuals or [])
            if own.window and (own.window.start < sample.start or own.window.end > sample.end):
                raise ValueError(
                    f"analysis.{key}.window: is not within the sample, "
                    f"{sample.start} to {sample.end}"
                )
        for name, members in self.analysis.comparisons.items():
            self._check_names(f"comparisons.{name}", members, "estimations")
            if len(set(members)) == 1:
                raise ValueError(f"analysis.comparisons.{name}: list two or more estimations")
        return self

    def _check_names(self, key: str, names: Iterable[str], section: str) -> None:
        known = getattr(self, section)
        for name in names:
            if name not in known:
                raise ValueError(
                    f"analysis.{key}: `{section}` has no {name!r}, only {', '.join(known)}"
                )

    def _check_counterfactuals(self, key: str, names: list[str]) -> None:
        self._check_names(key, names, "counterfactuals")
        for name in names:
            try:
                check_steps(
                    k for step in self.counterfactuals[name].steps for k in step.model_dump()
                )
            except InputError as error:
                raise ValueError(f"analysis.{key}: {name}: {error}") from None
