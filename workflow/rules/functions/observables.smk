"""The inputs and settings of the rules in ../observables.smk."""


def split_settings(wildcards):
    shown_only = {"show_from", "estimation", "published"}
    return named("splits", wildcards.split).model_dump(exclude=shown_only)


def split_tables(wildcards):
    return {key: locate(file) for key, file in named("splits", wildcards.split).files().items()}


def split_comparisons(wildcards):
    asked, files = named("splits", wildcards.split), {}
    if asked.estimation:
        named("estimations", asked.estimation)
        files["history"] = f"{RESULTS}/estimation/{asked.estimation}/history.nc"
    if asked.published:
        files["published"] = locate(asked.published.file)
    return files
