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
