# snakemake --profile workflow/profiles/slurm
executor: slurm
jobs: 50
cores: 4  # the most that one submission asks for
local-cores: 1
latency-wait: 60
keep-going: true
rerun-incomplete: true
retries: 2  # each with more time and memory; a sampler or mode search continues from its state

# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition

# Jobs of a few seconds share a submission: one for each economy, or one for eight of a kind.
groups:
  build_economy: economy
  apply_counterfactual: economy
  solve_calvo: calvo
  compare_calvo: calvo
  show_calvo: calvo
  solve_scenario: scenarios
  show_economy: figures
  show_welfare: figures
  show_cascades: figures
  show_cascade_examples: figures
  show_episode: figures
  show_formation: figures
  show_two_sectors: figures
  show_projections: figures
  show_estimation: figures
  show_analysis: figures
  compare_estimations: figures
  show_favar: figures
  show_ingredients: figures
  show_alternative_priors: figures
  show_calvo_appendix: figures
  show_conditional_forecasts: figures
  show_evaluation: figures
  show_update: figures
  show_import_shocks: figures
  show_observables: figures
  show_split: figures
  refit_and_forecast: refits
group-components:
  scenarios: 8
  figures: 8
  refits: 8
