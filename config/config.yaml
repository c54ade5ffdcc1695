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

episodes:
  illustration:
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

# Changing anything from here on never reruns a sampler.
analysis:
  counterfactuals: [no_network, same_frequency]  # replayed over every estimation's posterior

evidence:
  simulations:
    published_mode: {estimation: simulated15, parameters: "bundled:dsge/carvalho_lee_mode.csv"}
  ingredients: [simulated15]  # the 15 published sectors; the paper's own tables use 50
