from pricenet import store
from pricenet.jobs import job
from pricenet.report.evaluation import describe_record

with job(snakemake):
    record = store.load(snakemake.input[0])
    describe_record(snakemake.wildcards.estimation, record).write(snakemake.output[0])
