"""pricenet: `snakemake --cores N` builds the study that the config describes."""

from snakemake.utils import min_version

min_version("9.6")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/economies.smk"
include: "workflow/rules/calvo.smk"
include: "workflow/rules/welfare.smk"
include: "workflow/rules/cascades.smk"
include: "workflow/rules/import_shocks.smk"
include: "workflow/rules/formation.smk"
include: "workflow/rules/estimation.smk"
include: "workflow/rules/dynare.smk"
include: "workflow/rules/observables.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/evidence.smk"


TARGETS[:] = filter(in_default_run, TARGETS)
EXHIBITS[:] = filter(in_default_run, EXHIBITS)


include: "workflow/rules/report.smk"


rule all:
    default_target: True
    localrule: True
    input:
        TARGETS,
        EXHIBITS,
