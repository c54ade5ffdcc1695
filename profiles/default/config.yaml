# Snakemake reads this first, whenever it runs in this folder.
scheduler: greedy  # the default starts a solver before every job
max-checksum-file-size: 200MB  # a larger input counts as changed when only its date has

# Snakemake opens config files before the Snakefile. This has it say what is wrong with one.
__use_yte__: true
__definitions__:
  - from pricenet.engine.configs import explain_unreadable_files
  - explain_unreadable_files()
