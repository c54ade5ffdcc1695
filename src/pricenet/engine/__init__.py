"""Where pricenet adapts Snakemake itself. The rules are ordinary ones, and work without this."""
