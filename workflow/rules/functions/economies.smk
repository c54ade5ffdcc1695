"""The inputs and settings of the rules in ../economies.smk."""


def economy_source(wildcards):
    """An economy's entry in the config, with its files as paths."""
    source = named("economies", wildcards.economy)
    paths = {
        key: locate(files) if isinstance(files, str) else [locate(file) for file in files]
        for key, files in source.files().items()
    }
    return source.given() | paths


def economy_files(wildcards):
    """The source's files, and the bundled tables that its builder reads."""
    source = named("economies", wildcards.economy)
    files = {key: economy_source(wildcards)[key] for key in source.files()}
    if source.wiod or source.table:
        files["nace"] = locate("bundled:economies/nace_names.csv")
    if source.wiod:
        files["published"] = locate("bundled:economies/euro_sectors.csv")
    elif source.use:
        files["industries"] = locate("bundled:economies/bea_industries.csv")
        if not source.frequencies:
            files["categories"] = locate("bundled:carvalho_lee_sectors.csv")
    return files
