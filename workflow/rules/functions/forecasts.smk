"""The inputs and settings of the rules in ../forecasts.smk."""

from pricenet.config.forecasts import Evaluation


def conditional_settings(wildcards):
    name = wildcards.conditions
    return {
        "draws": posterior_draws(),
        "conditions": own_entries(wildcards, "conditional_forecasts", name)[name],
        "months": STUDY.analysis.forecast_months,
    }


def evaluation_of(wildcards):
    return STUDY.analysis.of(wildcards.estimation).evaluation or Evaluation()


def origins_of(wildcards):
    try:
        return evaluation_of(wildcards).origins(named("estimations", wildcards.estimation).sample)
    except ValueError as error:
        sys.exit(f"analysis.estimations.{wildcards.estimation}.{error}.")


def first_refit(wildcards):
    """Later refits climb from the first one's mode, which has seen no later data."""
    first = origins_of(wildcards)[0]
    mode = f"{RESULTS}/estimation/{wildcards.estimation}/refits/{first}/mode.nc"
    return mode if wildcards.month > first else []


def refit_settings(wildcards):
    return density_settings(wildcards) | {"constant": evaluation_of(wildcards).constant}


def yearly_forecasts(wildcards):
    folder = f"{RESULTS}/estimation/{wildcards.estimation}/refits"
    return [f"{folder}/{month}/forecasts.nc" for month in origins_of(wildcards)[::12]]


def survey_files(wildcards):
    if not (survey := evaluation_of(wildcards).survey):
        return {}
    return {key: locate(x.file) for key, x in (("survey", survey), ("prices", survey.prices)) if x}


def evaluation_settings(wildcards):
    asked = evaluation_of(wildcards)
    return density_settings(wildcards) | {
        "end": origins_of(wildcards)[-1],
        "surge": asked.surge and [asked.surge.start, asked.surge.end],
        "survey": asked.survey,
    }


def newer_files(wildcards):
    files = named("estimations", wildcards.estimation).data.files()
    files |= STUDY.analysis.of(wildcards.estimation).update.files
    return {key: locate(file) for key, file in files.items()}


def stored_posterior(wildcards):
    posterior = Path(f"{RESULTS}/estimation/{wildcards.estimation}/posterior.nc")
    if not posterior.is_file():
        sys.exit(f"{posterior}: an update never samples, so build this posterior first.")
    return {
        "posterior": str(posterior),
        "posterior_written": posterior.stat().st_mtime,
        "draws": posterior_draws(),
    }


def update_settings(wildcards):
    asked = STUDY.analysis.of(wildcards.estimation).update
    return stored_posterior(wildcards) | {
        "data": named("estimations", wildcards.estimation).data.model_dump(exclude_unset=True),
        "end": asked.end,
        "since": asked.since,
        "months": STUDY.analysis.forecast_months,
    }
