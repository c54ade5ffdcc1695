"""Publishers' files: used from `data_dir` if they are there, downloaded into it if not."""

import re

from snakemake.logging import logger

from pricenet.data.sources import altered_files, read_catalogue

try:
    CATALOGUE = read_catalogue()
except InputError as error:
    sys.exit(str(error))

# Snakemake deletes a rule's output before rerunning it, so no rule may claim a file that exists.
ABSENT_SOURCES = [file for file in CATALOGUE if not Path(STUDY.data_dir, file).exists()]

if workflow.is_main_process:
    for file in altered_files(CATALOGUE, STUDY.data_dir):
        logger.warning(
            f"WARNING {Path(STUDY.data_dir, file)}: its SHA-256 is not the catalogue's. "
            "It is used as it is, so results may differ from the documented ones."
        )


rule fetch_source:
    output:
        locate("data:{source}"),
    log:
        f"{LOGS}/fetch_source/{{source}}.log",
    benchmark:
        f"{BENCHMARKS}/fetch_source/{{source}}.tsv"
    wildcard_constraints:
        source="|".join(map(re.escape, ABSENT_SOURCES)) or "(?!)",
    # Compute nodes often have no route to the internet.
    localrule: True
    threads: 1
    resources:
        **needs(mem_mb=500, runtime=10),
    params:
        job=job("fetch_source.py"),
    script:
        "../scripts/fetch_source.py"
