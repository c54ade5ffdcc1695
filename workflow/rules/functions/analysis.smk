"""The inputs and settings of the rules in ../analysis.smk."""


def posterior_draws():
    asked = STUDY.analysis
    return {"count": asked.draws, "probability": asked.probability, "seed": asked.seed}


def analysis_settings(wildcards):
    return {
        "draws": posterior_draws(),
        "window": STUDY.analysis.window_of(wildcards.estimation),
        "response_months": STUDY.analysis.response_months,
        "forecast_months": STUDY.analysis.forecast_months,
        "bridge": {"evaluations": STUDY.analysis.bridge_evaluations, "seed": STUDY.analysis.seed},
    }


def replay_settings(wildcards):
    return {
        "draws": posterior_draws(),
        "steps": named("counterfactuals", wildcards.counterfactual).steps,
        "response_months": STUDY.analysis.response_months,
    }


def replayed_counterfactuals(wildcards):
    return expand(
        f"{ESTIMATION}/counterfactuals/{{counterfactual}}.nc",
        estimation=wildcards.estimation,
        counterfactual=STUDY.analysis.counterfactuals_of(wildcards.estimation),
    )


def compared_estimations(wildcards):
    if not (names := STUDY.analysis.comparisons.get(wildcards.comparison)):
        sys.exit(f"analysis.comparisons.{wildcards.comparison}: not in the config.")
    return list(dict.fromkeys(names))


def own_entries(wildcards, key, name=None):
    """An estimation's entries under `key`, which must be some, and hold `name` if it is given."""
    named("estimations", wildcards.estimation)
    entries = getattr(STUDY.analysis.of(wildcards.estimation), key)
    if not entries or (name and name not in entries):
        missing = ".".join(filter(None, [wildcards.estimation, key, name]))
        sys.exit(f"analysis.estimations.{missing}: not in the config.")
    return entries


def own_results(wildcards, key):
    folder = f"{RESULTS}/estimation/{wildcards.estimation}/{key}"
    return [f"{folder}/{name}.nc" for name in own_entries(wildcards, key)]


def density_settings(wildcards):
    return estimation_settings("priors", "measurement_error")(wildcards)


def alternative_settings(wildcards):
    name, changes = wildcards.alternative, {}
    if name != "baseline":
        changes = own_entries(wildcards, "alternative_priors", name)[name]
    return density_settings(wildcards) | {"changes": changes}
