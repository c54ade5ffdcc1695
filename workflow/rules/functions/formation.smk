"""The inputs and settings of the rules in ../formation.smk."""


def markup_file(wildcards):
    file = STUDY.formation.markups.get(wildcards.economy)
    return locate(file) if file else []


def projection_files(wildcards):
    files = named("projections", wildcards.projection).files()
    return {key: locate(file) for key, file in files.items()}
