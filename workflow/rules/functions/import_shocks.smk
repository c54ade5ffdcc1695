"""The inputs and settings of the rules in ../import_shocks.smk."""


def import_shock_settings(wildcards):
    shock = named("import_shocks", wildcards.shock)
    settings = shock.model_dump(exclude={"economies", "counterfactuals", "optional"})
    return STUDY.cascades.model() | {"shock": settings}


def import_shock_results(economy):
    """Those that the default run builds."""
    return [
        f"{RESULTS}/import_shocks/{economy}/{counterfactual}/{name}.nc"
        for name, shock in STUDY.import_shocks.items()
        if named("economies", economy).imports
        and (shock.economies is None or economy in shock.economies)
        for counterfactual in shock.counterfactuals
    ]
