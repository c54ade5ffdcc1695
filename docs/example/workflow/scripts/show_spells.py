from pricenet import store
from pricenet.exhibits import Exhibits
from pricenet.jobs import job
from pricenet.plots.style import finish, panels, plain

with job(snakemake):
    result = store.load(snakemake.input.result)
    figure, (panel,) = panels()
    panel.barh([plain(code) for code in result["sector"].values], result["spell"])
    # The report's section, and the name of the economy under which it appears.
    exhibits = Exhibits("Price spells", snakemake.wildcards.economy)
    exhibits.figure("spells", finish(figure, "How long prices last", result), "In months.", result)
    exhibits.finding(f"The longest spell is {result['spell'].max():.0f} months.", result)
    exhibits.write(snakemake.output[0])
