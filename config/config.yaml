# The offline study. Every key is described in README.md beside this file.
results_dir: results
data_dir: resources/downloads

economies:
  # Your own: mine: {sectors: sectors.csv, inputs: inputs.csv}
  us2021:
    supply: bundled:bundle/bea_2021_supply.csv
    use: bundled:bundle/bea_2021_use.csv

# Each is a list of steps, applied in order to every economy unless `economies` lists some.
counterfactuals:
  baseline: []
  no_network: [remove_network]
  same_frequency: [equalise_frequencies]
  no_network_same_frequency: [remove_network, equalise_frequencies]
  drop_stickiest_3:
    steps: [{drop_stickiest: 3}]
    economies: [us2021]

calvo:
  # The sectors whose shocks each policy answers: oil and gas extraction, and machinery.
  experiments:
    us2021: {sectors: ["211", "333"]}

welfare:
  # Percent a year, as a range or a list. 0, 2, 4, 6 and 8 are always added.
  inflation: {start: -10, stop: 10, step: 0.5}

# Sizes are in logs. Without `economies`, a scenario runs on all of them.
scenarios:
  money_up_10: {money: 0.10}
  tfp_down_10: {tfp: -0.10, counterfactuals: [baseline, no_network]}
  us_oil_down_20:
    tfp: {size: -0.20, sectors: ["211"], persistence: 0.9}
    economies: [us2021]

cascades:
  # An economy that is not listed gets [sizes].
  studies:
    us2021: [sizes, sectors, extensions]
  commodities:
    us2021: ["211", 111CA]

import_shocks:
  # A tariff or a depreciation, in every economy that has the key `imports`.
  imports_up_10: {percent: 10, optional: true}

episodes:
  us_surge:
    economy: us2021
    sample: {start: 2005-01, end: 2026-07}
    warm_up: 36
    # Hourly earnings in goods industries, less the growth of output per job in 2000-2019.
    wages: {file: bundled:bundle/us_recent.csv, column: CES0600000008, trend: 0.0137}
    prices:
      oil: {sectors: ["211"], file: bundled:bundle/us_recent.csv, column: OILPRICEx}
    observed: {file: bundled:bundle/us_recent.csv, column: PCEPI}
    estimate: {training: {start: 2005-01, end: 2019-12}, free: [oil]}
    baseline: surprise
    persistence: 1
    parts: nominal
    variants: [first_buyers, flexible]
    moment_factors: []
    numerics: {lookahead: 24, tolerance: 0.0005}
    windows:
      surge: {start: 2020-01, end: 2024-06}
      later: {start: 2024-07, end: 2026-07}
    peak_from: 2021-01
    note: >-
      The recipe's structure was chosen knowing the surge, and the input-output table is of 2021.
  illustration:
    in_default_run: false
    economy: us2021
    simulated: true
    sample: {start: 2031-01, end: 2033-12}
    money: {file: bundled:episodes/illustration.csv, column: nominal_gdp}
    prices:
      energy: {sectors: ["211"], file: bundled:episodes/illustration.csv, column: energy}
      food: {sectors: [111CA], file: bundled:episodes/illustration.csv, column: food}
    without: {no_commodities: [energy, food]}

formation:
  # The mean change in a supplier's price over the wage that makes or breaks a link, in logs.
  margin: 0.2
  # Left out of the default run. Each can still be asked for as a target.
  skip: [no_network, same_frequency, no_network_same_frequency, drop_stickiest_3]

projections:
  simulated_firms: {simulate: true}

estimations:
  us3_extended:
    sample: {start: 1983-01, end: 2026-07}
    model: {specification: extended}
    data:
      sectors: bundled:dsge/us3_sectors.csv
      layout: series
      prices: bundled:bundle/us_recent.csv
      nominal: bundled:bundle/us_monthly.csv
      rate: {file: "bundled:bundle/us_recent.csv", series: FEDFUNDS}
      allow_missing: true  # hours and consumption end in 2022-09
      leave_out: [{start: 2020-03, end: 2020-12}]
  # The paper's model, as a replication.
  us3:
    sample: {start: 1983-01, end: 2008-12}
    data:
      sectors: bundled:dsge/us3_sectors.csv
      layout: series
      prices: bundled:bundle/us_monthly.csv
      nominal: bundled:bundle/us_monthly.csv
      quantities: null  # nominal spending over the price index
  simulated15:
    sample: {start: 1983-01, end: 2008-12}
    data: {simulate: {seed: 0}}

splits:
  us3:
    estimation: us3_extended
    sectors: bundled:dsge/us3_sectors.csv
    layout: series
    prices: bundled:bundle/us_monthly.csv
    nominal: bundled:bundle/us_monthly.csv

# Changing anything from here on never reruns a sampler.
analysis:
  counterfactuals: [no_network, same_frequency]  # replayed over every estimation's posterior
  estimations:
    us3_extended:
      evaluation: {start: 2008-12}
      conditional_forecasts:
        higher_rate:  # one point above July 2026's by November, and held
          paths: {rate: [3.88, 4.13, 4.38, 4.63, 4.63, 4.63, 4.63, 4.63, 4.63, 4.63, 4.63, 4.63]}
          shocks: [mu]
      alternative_priors:
        flatter_slopes: {slope: {mean: 0.2, sd: 0.15}}
        steeper_slopes: {slope: {mean: 1, sd: 0.5}}
        flexible_wages: {wage_stickiness: {fixed: 0}}
        estimated_wage_stickiness: {wage_stickiness: {family: beta, mean: 0.9, sd: 0.05}}

evidence:
  simulations:
    published_mode: {estimation: simulated15, parameters: "bundled:dsge/carvalho_lee_mode.csv"}
  ingredients: [simulated15]  # the 15 published sectors; the paper's own tables use 50

report:
  first: [us2021, us_surge, us3_extended]
  titles:
    us2021: US, 2021 table
    us_surge: US, 2005-2026
    us3_extended: US, 1983-2026
