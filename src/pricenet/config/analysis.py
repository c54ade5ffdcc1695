"""Config of what is computed from posteriors. No sampler's job reads it."""

from collections.abc import Iterable
from typing import Self

from pydantic import Field, model_validator

from pricenet.config.base import Name, Sample, Section
from pricenet.config.economies import EconomiesSections
from pricenet.config.estimation import Estimation, EstimationSections
from pricenet.config.forecasts import Conditions, Evaluation, Update
from pricenet.config.priors import PriorChange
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
    """What is asked of one estimation alone."""

    window: Sample | None = None
    """The months of interest in the decomposition; by default the last 36."""
    counterfactuals: list[Name] | None = None
    """The counterfactuals to replay, in place of the common list."""
    alternative_priors: dict[Name, dict[str, PriorChange]] = Field(default_factory=dict)
    """Changes to `priors`, by name, under each of which the effect of policy is found again."""
    conditional_forecasts: dict[Name, Conditions] = Field(default_factory=dict)
    """Forecasts with some series held to a path, by name."""
    evaluation: Evaluation | None = None
    """The track record. If given, even as `{}`, the default run builds it."""
    update: Update = Update()
    """The newer data that `exhibits/updates/{estimation}` reads."""

    def check(self, estimation: Estimation, forecast_months: int) -> None:
        """Refuse what does not fit the estimation, starting the message with the key."""
        sample = estimation.sample
        if self.window and (self.window.start < sample.start or self.window.end > sample.end):
            raise ValueError(f"window: is not within the sample, {sample.start} to {sample.end}")
        if self.evaluation:
            self.evaluation.origins(sample)
        self.update.check(estimation)
        for name, conditions in self.conditional_forecasts.items():
            if max(map(len, conditions.paths.values())) > forecast_months:
                raise ValueError(
                    f"conditional_forecasts.{name}: a path is longer than "
                    f"analysis.forecast_months, {forecast_months}"
                )
        for name, changes in self.alternative_priors.items():
            # Their jobs check the parameters, as loading the model here would slow every run.
            if name == "baseline" or not changes:
                raise ValueError(
                    f"alternative_priors.{name}: give a change, and a name other than `baseline`"
                )


class Analysis(Section):
    """What is computed from the posteriors."""

    draws: int = Field(default=300, ge=1, le=100_000)
    """Draws to analyse, spread evenly over the posterior."""
    probability: float = Field(default=0.9, gt=0, lt=1)
    """The probability in each band, with equal tails."""
    seed: int = Field(default=0, ge=0)
    """The seed of the draws of states and shocks."""
    response_months: int = Field(default=48, ge=1, le=MAX_MONTHS)
    """The length of impulse responses, in months."""
    forecast_months: int = Field(default=24, ge=1, le=MAX_MONTHS)
    """The length of forecasts, in months."""
    bridge_evaluations: int = Field(default=2000, ge=100, le=1_000_000)
    """Evaluations of the density for the marginal likelihood."""
    counterfactuals: list[Name] = Field(default_factory=list)
    """The counterfactuals that the default run replays in every estimation."""
    estimations: dict[Name, OwnAnalysis] = Field(default_factory=dict)
    """More settings, by the name of an estimation."""
    comparisons: dict[Name, list[Name]] = Field(default_factory=dict)
    """Lists of estimations on the same data, by name, to rank by marginal likelihood."""

    def of(self, estimation: str) -> OwnAnalysis:
        return self.estimations.get(estimation, OwnAnalysis())

    def window_of(self, estimation: str) -> tuple[str, str] | None:
        window = self.of(estimation).window
        return None if window is None else (window.start, window.end)

    def counterfactuals_of(self, estimation: str) -> list[str]:
        """Those that the default run applies to an estimation."""
        own = self.of(estimation).counterfactuals
        return list(dict.fromkeys(self.counterfactuals if own is None else own))


class AnalysisSections(EconomiesSections, EstimationSections):
    """The top-level key of this stage, with the sections whose entries it names."""

    analysis: Analysis = Analysis()
    """What is computed from the posteriors. Changing it never reruns a sampler."""

    @model_validator(mode="after")
    def _analysis_fits(self) -> Self:
        self._check_counterfactuals("counterfactuals", self.analysis.counterfactuals)
        self._check_names("estimations", self.analysis.estimations, "estimations")
        for name, own in self.analysis.estimations.items():
            key = f"estimations.{name}"
            self._check_counterfactuals(f"{key}.counterfactuals", own.counterfactuals or [])
            try:
                own.check(self.estimations[name], self.analysis.forecast_months)
            except (InputError, ValueError) as error:
                raise ValueError(f"analysis.{key}.{error}") from None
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
